# shellcheck shell=bash
# Completion of hufflane for bash.

_hufflane_offer() {
    mapfile -t COMPREPLY < <(compgen "$@")
}

_hufflane() {
    local current=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
    local flags='--analyze --benchmark --best --chunk-size= --compress --decompress --fast --filter=
        --flush-timeout= --force --help --json --keep --kernel= --kernels --list --max-output= --no-name
        --no-progress --no-sparse --output= --output-dir-flat= --output-dir-mirror= --processes= --quiet
        --range= --recursive --rm --rsyncable --salvage --stdout --suffix= --test --threads= --verbose
        --verify --version --filelist= --exclude-compressed'
    local filters='auto none pairs sparse sequence planes2 planes3 planes4 planes8 float2 float4 float8 delta8 delta16 delta24 delta32 delta64'
    local steps='be decimal row colour order2 order3 columns mixed'

    # Bash splits --flag=value into three words, and --flag=value:more into five.
    if [[ $current == = ]]; then
        current=
    elif [[ $flag == = ]]; then
        flag=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $flag == : && $current == *+* ]]; then
        flag=--filter
    fi

    COMPREPLY=()
    case $flag in
    --kernel) _hufflane_offer -W "$("$1" --kernels 2>/dev/null | awk '/available/ { print $1 }')" -- "$current" ;;
    --filter)
        if [[ $current == *+* ]]; then
            _hufflane_offer -P "${current%+*}+" -W "$steps" -- "${current##*+}"
            compopt -o nospace 2>/dev/null
        else
            _hufflane_offer -W "$filters" -- "$current"
        fi
        ;;
    --output-dir-flat | --output-dir-mirror) compopt -o dirnames 2>/dev/null ;;
    -[STp] | --suffix | --threads | --processes | --range | --max-output | --chunk-size | --flush-timeout) ;;
    *)
        if [[ $current == -* ]]; then
            _hufflane_offer -W "$flags" -- "$current"
            [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
        else
            compopt -o default 2>/dev/null
        fi
        ;;
    esac
    return 0
}

complete -F _hufflane hufflane
