#pragma once

#include "Stream.h"

#define SERIAL_8N1 0

/* An ESP8266 takes one of these as the third argument of begin(). */
enum SerialMode {
    SERIAL_FULL,
    SERIAL_RX_ONLY,
    SERIAL_TX_ONLY
};

/* Port 0 is segsim's console. The others lead nowhere. */
class HardwareSerial : public Stream {
  public:
    explicit HardwareSerial(int port, int = -1) : port_(port) {}
    void begin(uint32_t baud = 115200, int format = SERIAL_8N1, int rx_pin = -1, int tx_pin = -1);
    void end() { byte_time_ = 0; }
    operator bool() const { return true; }
    void setDebugOutput(bool) {}

    int available() override;
    int read() override;
    int peek() override;
    int availableForWrite() override;
    void flush() override;
    size_t write(uint8_t value) override;
    size_t write(int value) { return write(static_cast<uint8_t>(value)); }
    using Print::write;

  private:
    int port_;
    uint64_t byte_time_ = 0; /* in nanoseconds; 0 until it has begun */
    uint64_t idle_time_ = 0; /* when all that was written has been sent */
};

extern HardwareSerial Serial, Serial1, Serial2;
