# Bash completion for segsim. Commands, options, chips and boards are asked of the program itself.

# _segsim_words WORDS: offers those that start with the caller's $word.
_segsim_words() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$word")
}

# _segsim_files PATTERN: offers folders, and the files whose endings match, such as "elf|hex".
_segsim_files() {
    local file
    compopt -o filenames 2>/dev/null
    while IFS= read -r file; do
        if [[ -d $file || ${file,,} =~ \.($1)$ ]]; then
            COMPREPLY+=("$file")
        fi
    done < <(compgen -f -- "$word")
}

# _segsim_listed ARGUMENTS...: the first word of each entry in a list that the program prints.
_segsim_listed() {
    "$program" "$@" 2>/dev/null | sed -n 's/^  \(-*[a-z][a-z0-9-]*\) .*/\1/p' | grep -vx segsim
}

# _segsim_rows COMMAND: the first column of the table that it prints.
_segsim_rows() {
    "$program" "$1" 2>/dev/null | sed -n '2,/^$/s/ .*//p'
}

_segsim_value() {
    case $1 in
    --chip | chips) _segsim_words "$(_segsim_rows chips)" ;;
    --board | --module | boards)
        _segsim_words "$(_segsim_rows boards)"
        _segsim_files json
        ;;
    --pull-up) _segsim_words "1k 4k7 10k none" ;;
    --capacitance) _segsim_words "100pF 1nF 10nF" ;;
    --supply | --host-voltage) _segsim_words "3.3V 5V" ;;
    --threshold) _segsim_words "1.65V 2.5V" ;;
    --rtc) _segsim_words "ds1307 ds3231 none" ;;
    --demo) _segsim_words "cooker player timer" ;;
    --engine) _segsim_words "model rtl both" ;;
    --mcu) _segsim_words "uno nano mega leonardo atmega8 atmega168 atmega328p atmega32u4 atmega2560
        attiny84 attiny85 8051 8052 n76e003 stc15 stc8 esp32 esp8266 rp2040 stm32 raspberry-pi" ;;
    --vcd | --png | --gif | --wav) _segsim_files "${1#--}" ;;
    --junit) _segsim_files xml ;;
    --out | --libraries) _segsim_files / ;;
    run) _segsim_files json ;;
    replay) _segsim_files 'vcd|sr|sal|dsl|bin|csv|txt' ;;
    learn) _segsim_files 'vcd|sr|sal|dsl|bin|csv|txt|ino|py|elf|hex|ihx' ;;
    firmware) _segsim_files 'elf|hex|ihx|ino|py' ;;
    view) _segsim_files 'json|vcd|sr|sal|dsl|bin|csv|txt|elf|hex|ihx|ino|py' ;;
    crosscheck) ;;
    esac
}

_segsim() {
    local program=${1/#\~/$HOME} word=$2 before=$3 command=${COMP_WORDS[1]}
    COMPREPLY=()
    # Bash splits --chip=sm into three words.
    if [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if ((COMP_CWORD == 1)); then
        _segsim_words "$(_segsim_listed --help) --help --version"
    elif [[ $word == -* ]]; then
        _segsim_words "$(_segsim_listed "$command" --help)"
    elif [[ $before == --* ]] &&
        "$program" "$command" --help 2>/dev/null | grep -q "^  $before [A-Z]"; then
        _segsim_value "$before"
    else
        _segsim_value "$command"
    fi
}

complete -F _segsim segsim
