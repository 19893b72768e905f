#pragma once

#include "Arduino.h"

#define I2C_BUFFER_LENGTH 128
#define BUFFER_LENGTH I2C_BUFFER_LENGTH

/* An I2C master that makes real edges on its pins. */
class TwoWire : public Stream {
  public:
    explicit TwoWire(int bus = 0);
    TwoWire(int data_pin, int clock_pin) { setPins(data_pin, clock_pin); }
    bool begin(int data_pin = -1, int clock_pin = -1, uint32_t hertz = 0);
    bool end() { return true; }
    bool setPins(int data_pin, int clock_pin);
    bool setSDA(int pin) { return setPins(pin, -1); }
    bool setSCL(int pin) { return setPins(-1, pin); }
    bool setClock(uint32_t hertz);

    void beginTransmission(int address);
    uint8_t endTransmission(bool stops = true);
    uint8_t requestFrom(int address, size_t count, bool stops = true);

    size_t write(uint8_t value) override;
    size_t write(int value) { return write(static_cast<uint8_t>(value)); }
    using Print::write;
    int available() override { return static_cast<int>(received_count_ - taken_count_); }
    int peek() override { return available() ? received_[taken_count_] : -1; }
    int read() override { return available() ? received_[taken_count_++] : -1; }

  private:
    void set(uint8_t pin, bool high) const;
    bool exchangeBit(bool high, bool reads) const;
    bool send(uint8_t value) const;
    bool start(int address, bool reads) const;
    void stop() const;

    uint8_t data_pin_ = SDA;
    uint8_t clock_pin_ = SCL;
    bool has_begun_ = false;
    uint32_t quarter_period_ = 2500; /* in nanoseconds */
    int address_ = 0;
    uint8_t queued_[I2C_BUFFER_LENGTH] = {};
    size_t queued_count_ = 0;
    uint8_t received_[I2C_BUFFER_LENGTH] = {};
    size_t received_count_ = 0;
    size_t taken_count_ = 0;
};

extern TwoWire Wire, Wire1;
