/* Digital and analog pins, and their interrupts. */
#include "runtime.h"

namespace segsim {

namespace {

constexpr uint8_t no_pin = 255;
constexpr uint32_t full_scale_millivolts = 3300;

/* Unlike on an AVR, writing HIGH to an input does not turn its pull-up on. */
struct Pin {
    uint8_t mode = INPUT;
    bool is_high = false;
    bool overrides_pull = false; /* an input that drives `is_high`, as only the RP2040's can */
    void (*handler)() = nullptr;
};

Pin pins[NUM_DIGITAL_PINS];
bool has_driven;
bool has_handlers;
int analog_bits = board.analog_bits;

bool exists(uint8_t pin) {
    if (pin >= NUM_DIGITAL_PINS && pin != no_pin) {
        note("The sketch uses pin %u, which the %s does not have.", pin, board.name);
    }
    return pin < NUM_DIGITAL_PINS;
}

void update_drive(uint8_t number) {
    const Pin &pin = pins[number];
    segsim_child_drive drive = pin.mode == INPUT_PULLUP ? SEGSIM_CHILD_PULL_UP : SEGSIM_CHILD_FLOAT;
    if (pin.mode == OUTPUT || pin.overrides_pull ||
        (pin.mode == OUTPUT_OPEN_DRAIN && !pin.is_high)) {
        drive = pin.is_high ? SEGSIM_CHILD_HIGH : SEGSIM_CHILD_LOW;
        has_driven = true;
    }
    segsim_child_drive_pin(number, drive);
}

/* The RP2040's core keeps the output of an input with a pull at the opposite level. A write of that
 * level turns the output on. */
bool is_pulled_rp2040_input([[maybe_unused]] uint8_t pin) {
#ifdef ARDUINO_ARCH_RP2040
    return exists(pin) && (pins[pin].mode == INPUT_PULLUP || pins[pin].mode == INPUT_PULLDOWN);
#else
    return false;
#endif
}

bool is_known_mode(uint8_t mode) {
    return mode == INPUT || mode == INPUT_PULLUP || mode == INPUT_PULLDOWN || mode == OUTPUT ||
           mode == OUTPUT_OPEN_DRAIN;
}

/* Pins that work here, and do not on the usual modules. */
void check_output([[maybe_unused]] uint8_t pin) {
#if defined(ESP32) || defined(ESP8266)
    static bool is_checked[NUM_DIGITAL_PINS];
    if (is_checked[pin]) {
        return;
    }
    is_checked[pin] = true;
    if (pin >= 6 && pin <= 11) {
        note("On most %s modules GPIO6 to GPIO11 belong to the flash memory, and driving one "
             "crashes the board. The sketch does that; choose other pins.",
             board.name);
    } else if (pin >= 34 && pin <= 39) {
        note("On the original ESP32, GPIO34 to GPIO39 are only inputs. The sketch drives one, "
             "which works here and on an ESP32-S2 or S3.");
    }
#endif
}

uint32_t millivolts_at(uint8_t pin) {
    spend(board.analog);
#if defined(ESP8266)
    pin = A0;
#elif defined(ARDUINO_ARCH_RP2040)
    pin = static_cast<uint8_t>(pin < 4 ? A0 + pin : pin);
#endif
    return pin < SEGSIM_CHILD_PINS ? min(segsim_child_read_millivolts(pin), full_scale_millivolts)
                                   : 0;
}

class Tone : public Timer {
  public:
    void play(uint8_t pin, unsigned hertz, uint32_t milliseconds) {
        silence(pin_);
        pin_ = pin;
        end_ = milliseconds ? segsim_child_now() + milliseconds * millisecond : UINT64_MAX;
        set_mode(pin, OUTPUT);
        if (hertz) {
            start(second / 2 / hertz, true);
        }
    }

    void silence(uint8_t pin) {
        if (pin == pin_ && isRunning()) {
            stop();
            set_output(pin, false);
        }
    }

  private:
    void fire() override {
        is_high_ = !is_high_;
        set_output(pin_, is_high_);
        if (segsim_child_now() >= end_) {
            silence(pin_);
        }
    }

    uint8_t pin_ = no_pin;
    bool is_high_ = false;
    uint64_t end_ = 0;
} buzzer;

} // namespace

void set_mode(uint8_t pin, uint8_t mode) {
    if (exists(pin)) {
        if (mode == OUTPUT || mode == OUTPUT_OPEN_DRAIN) {
            check_output(pin);
        }
        pins[pin].mode = mode;
        pins[pin].overrides_pull = false;
        update_drive(pin);
    }
}

void set_output(uint8_t pin, bool high) {
    if (exists(pin)) {
        pins[pin].is_high = high;
        update_drive(pin);
    }
}

bool level_of(uint8_t pin) {
    return exists(pin) && segsim_child_read_pin(pin);
}

bool has_driven_a_pin() {
    return has_driven;
}

bool has_pin_handlers() {
    return has_handlers;
}

void run_pin_handlers() {
    const int pin = segsim_child_take_edge();
    if (pin >= 0 && pins[pin].handler) {
        pins[pin].handler();
    }
}

} // namespace segsim

void pinMode(uint8_t pin, uint8_t mode) {
    segsim::spend(segsim::scaled(segsim::board.mode));
    if (!segsim::is_known_mode(mode)) {
        segsim::note("pinMode() with the mode %u is not simulated, and makes an input.", mode);
    }
    segsim::set_mode(pin, mode);
    if (segsim::is_pulled_rp2040_input(pin)) {
        segsim::pins[pin].is_high = mode == INPUT_PULLDOWN;
    }
}

void digitalWrite(uint8_t pin, segsim_written_level level) {
    segsim::spend(segsim::scaled(segsim::board.write));
    if (segsim::is_pulled_rp2040_input(pin)) {
        segsim::Pin &input = segsim::pins[pin];
        input.overrides_pull = level != (input.mode == INPUT_PULLUP ? HIGH : LOW);
        segsim::update_drive(pin);
    } else {
        segsim::set_output(pin, level != LOW);
    }
}

int digitalRead(uint8_t pin) {
    segsim::spend(segsim::scaled(segsim::board.read));
    return segsim::level_of(pin);
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value) {
    for (unsigned i = 0; i < 8; i++) {
        digitalWrite(data_pin, bitRead(value, order == LSBFIRST ? i : 7 - i));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

/* The ESP32's core reads each bit before the clock rises, and the others after. */
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order) {
    int value = 0;
    for (unsigned i = 0; i < 8; i++) {
#ifdef ESP32
        const int level = digitalRead(data_pin);
        digitalWrite(clock_pin, HIGH);
#else
        digitalWrite(clock_pin, HIGH);
        const int level = digitalRead(data_pin);
#endif
        digitalWrite(clock_pin, LOW);
        value |= level << (order == LSBFIRST ? i : 7 - i);
    }
    return static_cast<uint8_t>(value);
}

uint32_t pulseIn(uint8_t pin, uint8_t level, uint32_t timeout) {
    const uint64_t end = segsim_child_now() + timeout * segsim::microsecond;
    uint64_t start = 0;
    /* It waits for a pulse that is under way to end, for the next to start, and for that to end. */
    for (int stage = 0; stage < 3; stage++) {
        start = segsim_child_now();
        while ((digitalRead(pin) == (level != LOW)) == (stage != 1)) {
            if (segsim_child_now() >= end) {
                return 0;
            }
        }
    }
    return static_cast<uint32_t>((segsim_child_now() - start) / segsim::microsecond);
}

int analogRead(uint8_t pin) {
    const uint64_t steps = UINT64_C(1) << segsim::analog_bits;
    return static_cast<int>(
        min(segsim::millivolts_at(pin) * steps / segsim::full_scale_millivolts, steps - 1));
}

#ifdef ESP32
uint32_t analogReadMilliVolts(uint8_t pin) {
    return segsim::millivolts_at(pin);
}
#endif

void analogReadResolution(int bits) {
    segsim::analog_bits = constrain(bits, 1, 16);
}

void analogWrite(uint8_t pin, int value) {
    if (value > 0 && value < 255) {
        segsim::note("PWM is not simulated: analogWrite() sets its pin low or high.");
    }
    pinMode(pin, OUTPUT);
    digitalWrite(pin, value >= 128);
}

void tone(uint8_t pin, unsigned hertz, uint32_t milliseconds) {
    segsim::spend(segsim::scaled(segsim::board.mode));
    segsim::buzzer.play(pin, hertz, milliseconds);
}

void noTone(uint8_t pin) {
    segsim::spend(segsim::scaled(segsim::board.mode));
    segsim::buzzer.silence(pin);
}

void attachInterrupt(uint8_t pin, void (*handler)(), int edges) {
    static_assert(RISING == SEGSIM_CHILD_RISE && FALLING == SEGSIM_CHILD_FALL);
    if (handler && edges == LOW) {
        segsim::note("An interrupt on LOW is not simulated: it comes only once, as the pin falls.");
    }
    if (segsim::exists(pin)) {
        segsim::pins[pin].handler = handler;
        segsim::has_handlers = true;
        segsim_child_watch_pin(
            pin, handler ? static_cast<unsigned>(edges ? edges & CHANGE : FALLING) : 0);
    }
}

void detachInterrupt(uint8_t pin) {
    attachInterrupt(pin, nullptr, 0);
}

volatile uint32_t *segsim_port_register() {
    static volatile uint32_t unconnected;
    segsim::note("The sketch or a library uses port registers, which are not simulated on the %s. "
                 "What it writes to them reaches no pin.",
                 segsim::board.name);
    return &unconnected;
}
