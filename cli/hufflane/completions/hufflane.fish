# Completion of hufflane for fish.
function __hufflane_filters
    if set -l stem (commandline -ct | string match --regex '[^=]*\+')
        printf '%s\n' $stem(string split ' ' 'be decimal row colour order2 order3 columns mixed')
    else
        string split ' ' 'auto none pairs sparse sequence planes2 planes3 planes4 planes8 float2 float4 float8 delta8 delta16 delta24 delta32 delta64'
    end
end

complete -c hufflane -s z -l compress -d 'Compress (the default)'
complete -c hufflane -s d -l decompress -d 'Decompress'
complete -c hufflane -s t -l test -d 'Decompress and check, but write nothing'
complete -c hufflane -s l -l list -d 'Show sizes, ratio and chunks'
complete -c hufflane -l analyze -d 'Show how far files are from their entropy'
complete -c hufflane -s b -l benchmark -d 'Show size and speed for every kernel set'
complete -c hufflane -s c -l stdout -d 'Write to standard output'
complete -c hufflane -s o -l output -r -d 'Write to a file'
complete -c hufflane -l output-dir-flat -x -a '(__fish_complete_directories)' -d 'Write all files into a folder'
complete -c hufflane -l output-dir-mirror -x -a '(__fish_complete_directories)' -d 'The same, with their paths'
complete -c hufflane -s S -l suffix -x -d 'Use another suffix'
complete -c hufflane -s f -l force -d 'Overwrite; use a terminal'
complete -c hufflane -s k -l keep -d 'Keep the source (the default)'
complete -c hufflane -l rm -d 'Remove the source once the output is safely stored'
complete -c hufflane -s r -l recursive -d 'Take the files in folders'
complete -c hufflane -l verify -d 'Check the output with another kernel set'
complete -c hufflane -l max-output -x -d 'Fail rather than write more for a file'
complete -c hufflane -l no-sparse -d 'Restore zeros as they are, not as holes'
complete -c hufflane -s n -l no-name -d 'No effect'
complete -c hufflane -s 1 -l fast -d 'Huffman coding alone (the default)'
complete -c hufflane -s 2 -s 3 -s 4 -s 5 -s 6 -s 7 -s 8 -d 'Also find repeats'
complete -c hufflane -s 9 -l best -d 'The smallest that still decodes fast'
complete -c hufflane -o 10 -d 'Also sort blocks'
complete -c hufflane -o 11 -d 'Try everything'
complete -c hufflane -l chunk-size -x -d 'Use smaller chunks'
complete -c hufflane -l rsyncable -d 'Let a small edit change little of the archive'
complete -c hufflane -l flush-timeout -x -d 'Write what a pipe gave within so many milliseconds'
complete -c hufflane -l filter -x -d 'Choose the filter' -a '(__hufflane_filters)'
complete -c hufflane -l range -x -d 'Extract OFFSET:LENGTH'
complete -c hufflane -l salvage -d 'Recover every intact chunk of a damaged archive'
complete -c hufflane -s T -l threads -s p -l processes -x -d 'Number of threads'
complete -c hufflane -l kernel -x -d 'Use this kernel set' \
    -a '(hufflane --kernels 2>/dev/null | string replace --regex --filter " +available.*" "")'
complete -c hufflane -l kernels -d 'List the kernel sets'
complete -c hufflane -s q -l quiet -d 'Print errors only'
complete -c hufflane -s v -l verbose -d 'Print sizes and speed for each file'
complete -c hufflane -l no-progress -d 'Show no progress line'
complete -c hufflane -l json -d 'Print JSON'
complete -c hufflane -s h -l help -d 'Show the help'
complete -c hufflane -s V -l version -d 'Show the version'
