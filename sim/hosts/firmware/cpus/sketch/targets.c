#include "sim/hosts/firmware/cpus/sketch/targets.h"

#include <ctype.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/text.h"
#include "sim/hosts/firmware/cpus/sketch/lexer.h"

enum {
    MHZ = 1000000,
    LEAST_CLOCK_HZ = 32768, /* a smaller number starts a product, or has an exponent */
    UNO_PINS = 20,
    MEGA_PINS = 70,
};

static const segsim_sketch_target targets[] = {
    {"uno", "arduino:avr:uno", 16 * MHZ, NULL},
    {"nano", "arduino:avr:nano:cpu=atmega328", 16 * MHZ, NULL},
    {"mega", "arduino:avr:mega:cpu=atmega2560", 16 * MHZ, NULL},
    {"leonardo", "arduino:avr:leonardo", 16 * MHZ, NULL},
    {"esp32", "segsim:native:any", 240 * MHZ,
     "-DESP32 -DARDUINO_ARCH_ESP32 -DARDUINO_ESP32_DEV -DESP_PLATFORM"},
    {"esp8266", "segsim:native:any", 80 * MHZ,
     "-DESP8266 -DARDUINO_ARCH_ESP8266 -DARDUINO_ESP8266_NODEMCU"},
    {"rp2040", "segsim:native:any", 133 * MHZ,
     "-DARDUINO_ARCH_RP2040 -DARDUINO_RASPBERRY_PI_PICO -DTARGET_RP2040"},
    {"stm32", "segsim:native:any", 72 * MHZ,
     "-DARDUINO_ARCH_STM32 -DARDUINO_BLUEPILL_F103C8 -DSTM32F1xx"},
    {"atmega328p", "arduino:avr:uno", 16 * MHZ, NULL},
    {"atmega328", "arduino:avr:uno", 16 * MHZ, NULL},
    {"atmega168", "arduino:avr:nano:cpu=atmega168", 16 * MHZ, NULL},
    {"atmega8", "arduino:avr:atmegang:cpu=atmega8", 16 * MHZ, NULL},
    {"atmega2560", "arduino:avr:mega:cpu=atmega2560", 16 * MHZ, NULL},
    {"atmega1280", "arduino:avr:mega:cpu=atmega1280", 16 * MHZ, NULL},
    {"atmega32u4", "arduino:avr:leonardo", 16 * MHZ, NULL},
};

static const segsim_sketch_target *target_named(const char *name) {
    for (size_t i = 0; i < SEGSIM_COUNT(targets); i++) {
        if (segsim_same_name(name, targets[i].name)) {
            return &targets[i];
        }
    }
    return NULL;
}

const segsim_sketch_target *segsim_find_target(const char *name, segsim_error *error) {
    const segsim_sketch_target *target = target_named(name);
    if (!target) {
        char known[256] = "";
        for (size_t i = 0; i < SEGSIM_COUNT(targets); i++) {
            segsim_append_item(known, sizeof known, targets[i].name);
        }
        segsim_error_set(error,
                         "a sketch cannot be built for the MCU \"%.60s\"; choose one of %s, or "
                         "build it yourself and name the ELF or HEX file",
                         name, known);
    }
    return target;
}

/* Gives what the pattern's first group matched, if `found` is not NULL. */
static bool matches(const char *text, const char *pattern, int flags, char *found, size_t size) {
    regex_t compiled;
    regmatch_t groups[2];
    if (regcomp(&compiled, pattern, REG_EXTENDED | flags) != 0) {
        return false;
    }
    const bool is_match = regexec(&compiled, text, SEGSIM_COUNT(groups), groups, 0) == 0;
    if (is_match && found) {
        snprintf(found, size, "%.*s", (int)(groups[1].rm_eo - groups[1].rm_so),
                 text + groups[1].rm_so);
    }
    regfree(&compiled);
    return is_match;
}

static bool token_matches(const segsim_lexer *lexer, const char *pattern) {
    char word[64];
    snprintf(word, sizeof word, "%.*s", (int)lexer->length, lexer->text);
    return matches(word, pattern, REG_ICASE, NULL, 0);
}

/* Steps over a number that no arithmetic follows, and returns it if a Mega alone has that pin. */
static unsigned lex_high_pin(segsim_lexer *lexer) {
    if (!segsim_lex(lexer) || lexer->kind != SEGSIM_TOKEN_NUMBER) {
        return 0;
    }
    const unsigned long pin = strtoul(lexer->text, NULL, 10);
    segsim_lexer ahead = *lexer;
    segsim_lex(&ahead);
    const bool is_alone = ahead.directive != lexer->directive || strchr(",;)", *ahead.text);
    return is_alone && pin >= UNO_PINS && pin < MEGA_PINS ? (unsigned)pin : 0;
}

/* Knows "#define CLK 22", "dioPin = 21" and "TM1637Display display(22, 21)". */
static unsigned high_pin_after(const segsim_lexer *word) {
#define FILLER "(pin|io|gpio|tm|display|disp|led|seg|[_0-9])*"
    static const char pin_name[] = "^" FILLER "(clk|dio|stb|strobe|(clock|data)_?(pin|tm)|"
                                   "(pin|tm[0-9]*)_?(clock|data))" FILLER "$";
    segsim_lexer ahead = *word;
    if (word->directive || segsim_lex_if(&ahead, "=")) {
        const unsigned pin = lex_high_pin(&ahead);
        return pin && token_matches(word, pin_name) ? pin : 0;
    }
    if (!segsim_after_prefix(word->text, "TM16") || !segsim_lex(&ahead) ||
        !segsim_lex_if(&ahead, "(")) {
        return 0;
    }
    const unsigned first = lex_high_pin(&ahead);
    return !first && segsim_lex_if(&ahead, ",") ? lex_high_pin(&ahead) : first;
}

segsim_target_guess segsim_guess_target_from_pins(const segsim_sources *sources) {
    segsim_target_guess guess = {0};
    for (size_t i = 0; !guess.target && i < sources->own_count; i++) {
        const char *text = sources->files[i].text;
        /* A header with no other branch has at most a guard around its pins. */
        const unsigned guards = segsim_is_header_name(sources->files[i].path) &&
                                strstr(text, "#ifndef") && !strstr(text, "#el");
        unsigned pin = 0;
        for (segsim_lexer lexer = {.text = text}; !pin && segsim_lex(&lexer);) {
            const bool counts = lexer.kind == SEGSIM_TOKEN_WORD && lexer.conditions <= guards;
            pin = counts ? high_pin_after(&lexer) : 0;
        }
        if (pin) {
            char named[16] = "mega";
            matches(sources->files[0].text, "(esp32|rp2040|mega)", REG_ICASE, named, sizeof named);
            guess.target = target_named(named);
            snprintf(guess.reason, sizeof guess.reason, "it uses pin %u, which an Uno lacks", pin);
        }
    }
    return guess;
}

uint32_t segsim_defined_clock(const segsim_sources *sources) {
    for (size_t i = 0; i < sources->own_count; i++) {
        for (segsim_lexer lexer = {.text = sources->files[i].text}; segsim_lex(&lexer);) {
            segsim_lexer ahead = lexer;
            if (lexer.directive && !lexer.conditions && segsim_token_is(&lexer, "define") &&
                segsim_lex_if(&ahead, "F_CPU") && segsim_lex(&ahead)) {
                const unsigned long hz = strtoul(ahead.text, NULL, 10);
                return hz >= LEAST_CLOCK_HZ && hz <= UINT32_MAX ? (uint32_t)hz : 0;
            }
        }
    }
    return 0;
}

#define MISSING(headers) "error: (" headers "): No such file"
#define UNKNOWN(names) "error: '(" names ")' (was not declared|does not name|undeclared)"

segsim_target_guess segsim_guess_target_from_error(const char *line) {
    static const struct {
        const char *target;
        const char *pattern;
    } signs[] = {
        {"esp8266", MISSING("ESP8266[A-Za-z]*\\.h|Ticker\\.h|user_interface\\.h")},
        {"esp8266", UNKNOWN("D[0-9]|D10|ICACHE_RAM_ATTR|SERIAL_(FULL|[RT]X_ONLY)")},
        {"esp32", MISSING("WiFi\\.h|esp_[a-z_]*\\.h|(freertos|driver|soc)/[^:]*|Preferences\\.h|"
                          "ArduinoOTA\\.h|ESPmDNS\\.h|WiFi(Manager|Udp|Client|Multi)\\.h|"
                          "BluetoothSerial\\.h|HTTPClient\\.h|WebServer\\.h|pgmspace\\.h")},
        {"esp32", UNKNOWN("GPIO_NUM_[0-9]+|IRAM_ATTR|hw_timer_t|ledc[A-Za-z]+|touchRead|ESP|"
                          "vTaskDelay|xTaskCreate[A-Za-z]*|portMUX_TYPE|INPUT_PULLDOWN")},
        {"rp2040", MISSING("(pico|hardware)/[^:]*")},
        {"rp2040", UNKNOWN("GP[0-9]+")},
        {"stm32", UNKNOWN("P[A-C]_?[0-9]+|HardwareTimer")},
        {"mega", UNKNOWN("Serial[1-3]|A[89]|A1[0-5]|(PORT|DDR|PIN)[AE-L]|TCCR[3-5][AB]")},
        {"esp32", MISSING("[a-z_]+")}, /* C++'s own library, which an AVR lacks */
        {"esp32", "has no member named '(printf)'"},
        {"esp32", "no matching function for call to 'TwoWire::(begin\\([^,)]*, [^)]*\\))"},
        {"esp32", "no matching function for call to 'EEPROMClass::(begin\\([^)]+\\))"},
        {"esp32", "'struct EEPROMClass' has no member named '(commit)'"},
        {"rp2040", "'class TwoWire' has no member named '(setSDA|setSCL)'"},
    };
    segsim_target_guess guess = {0};
    char found[64];
    for (size_t i = 0; !guess.target && i < SEGSIM_COUNT(signs); i++) {
        if (matches(line, signs[i].pattern, 0, found, sizeof found)) {
            guess.target = target_named(signs[i].target);
            snprintf(guess.reason, sizeof guess.reason, "it uses %s", found);
        }
    }
    if (!guess.target &&
        matches(line, "Sketch too big|Not enough memory|region `(text|data)'", 0, NULL, 0)) {
        guess = (segsim_target_guess){target_named("mega"), "it is too large for a smaller board"};
    }
    return guess;
}
