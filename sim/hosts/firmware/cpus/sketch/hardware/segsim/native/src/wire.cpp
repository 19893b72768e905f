#include <Wire.h>

#include "runtime.h"

TwoWire Wire, Wire1(1);

namespace {

enum {
    wire_success,
    wire_address_refused = 2,
    wire_data_refused,
    wire_other_error
};

} // namespace

TwoWire::TwoWire([[maybe_unused]] int bus) {
#ifdef ARDUINO_ARCH_RP2040
    if (bus == 1) {
        setPins(26, 27);
    }
#endif
}

bool TwoWire::setPins(int data_pin, int clock_pin) {
    data_pin_ = data_pin < 0 ? data_pin_ : static_cast<uint8_t>(data_pin);
    clock_pin_ = clock_pin < 0 ? clock_pin_ : static_cast<uint8_t>(clock_pin);
    return true;
}

bool TwoWire::setClock(uint32_t hertz) {
    quarter_period_ = hertz ? static_cast<uint32_t>(segsim::second / 4 / hertz) : quarter_period_;
    return true;
}

bool TwoWire::begin(int data_pin, int clock_pin, uint32_t hertz) {
    if (data_pin >= 0 && clock_pin < 0) {
        segsim::note("Wire is simulated only as a master, so nothing calls the sketch's address.");
    } else {
        setPins(data_pin, clock_pin);
    }
    setClock(hertz);
    set(data_pin_, true);
    set(clock_pin_, true);
    has_begun_ = true;
    return true;
}

/* Takes a quarter of a clock period. */
void TwoWire::set(uint8_t pin, bool high) const {
    segsim::spend(quarter_period_);
    segsim::set_output(pin, false);
    segsim::set_mode(pin, high ? INPUT_PULLUP : OUTPUT_OPEN_DRAIN);
}

bool TwoWire::exchangeBit(bool high, bool reads) const {
    set(data_pin_, high);
    set(clock_pin_, true);
    segsim::spend(quarter_period_);
    const bool level = reads && segsim::level_of(data_pin_);
    set(clock_pin_, false);
    return level;
}

/* Returns whether it was acknowledged. */
bool TwoWire::send(uint8_t value) const {
    for (int place = 7; place >= 0; place--) {
        exchangeBit(bitRead(value, place), false);
    }
    return !exchangeBit(true, true);
}

bool TwoWire::start(int address, bool reads) const {
    set(data_pin_, true);
    set(clock_pin_, true);
    segsim::spend(quarter_period_);
    set(data_pin_, false);
    segsim::spend(quarter_period_);
    set(clock_pin_, false);
    return send(static_cast<uint8_t>(address << 1 | reads));
}

void TwoWire::stop() const {
    set(data_pin_, false);
    set(clock_pin_, true);
    segsim::spend(quarter_period_);
    set(data_pin_, true);
}

void TwoWire::beginTransmission(int address) {
    address_ = address;
    queued_count_ = 0;
}

size_t TwoWire::write(uint8_t value) {
    if (queued_count_ == sizeof queued_) {
        return 0;
    }
    queued_[queued_count_++] = value;
    return 1;
}

uint8_t TwoWire::endTransmission(bool stops) {
    if (!has_begun_) {
        segsim::note("The sketch sends through Wire before Wire.begin(), so nothing is sent.");
        return wire_other_error;
    }
    uint8_t result = start(address_, false) ? wire_success : wire_address_refused;
    for (size_t i = 0; result == wire_success && i < queued_count_; i++) {
        result = send(queued_[i]) ? wire_success : wire_data_refused;
    }
    if (stops || result != wire_success) {
        stop();
    }
    queued_count_ = 0;
    return result;
}

uint8_t TwoWire::requestFrom(int address, size_t count, bool stops) {
    received_count_ = taken_count_ = 0;
    if (!has_begun_) {
        return 0;
    }
    count = start(address, true) ? min(count, sizeof received_) : 0;
    while (received_count_ < count) {
        int value = 0;
        for (int i = 0; i < 8; i++) {
            value = value << 1 | exchangeBit(true, true);
        }
        received_[received_count_++] = static_cast<uint8_t>(value);
        exchangeBit(received_count_ == count, false);
    }
    if (stops || !count) {
        stop();
    }
    return static_cast<uint8_t>(count);
}
