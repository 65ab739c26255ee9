# Completion of hufflane-code for bash.
_hufflane_code() {
    local current=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} words=
    # bash splits --count=by into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    case $option in
    --count) words='bytes words' ;;
    --decimal) words='point comma' ;;
    --encoding) words='UTF-8 UTF-16 CP1251 CP1252 CP932 CP949 GBK' ;;
    *)
        if [[ $current == -* ]]; then
            words='--count= --max-length= --weights= --code= --decimal= --columns= --skip= --encoding=
                --as-merged --steps --tree --dot --json --help --version'
        elif ((COMP_CWORD == 1)); then
            words='build encode decode check'
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
    if [[ ${COMPREPLY[0]-} == *= ]]; then
        compopt -o nospace
    fi
}
complete -o default -F _hufflane_code hufflane-code
