/* WiFi, and the time of day. The C library's clock is replaced, so that it runs in simulated time.
 */
#include <sys/time.h>

#include <HTTPClient.h>
#include <WebServer.h>

#include "runtime.h"

WiFiClass WiFi;

namespace {

int64_t microseconds_at_start;

void set_time_of_day(int64_t microseconds) {
    microseconds_at_start =
        microseconds - static_cast<int64_t>(segsim_child_now() / segsim::microsecond);
}

/* What a time server would say, in microseconds since 1970. */
int64_t network_time() {
    constexpr int64_t noon = 1735732800;
    segsim::note("No real time server is asked: the run starts at 12:00 UTC on 1 January 2025.");
    return noon * 1000000 + static_cast<int64_t>(segsim_child_now() / segsim::microsecond);
}

void set_zone(const char *zone) {
    setenv("TZ", zone, 1);
    tzset();
}

/* A board has no files of zones, so there a name such as "Asia/Tokyo" means UTC. */
__attribute__((constructor)) void forget_this_computers_zones() {
    setenv("TZDIR", "/dev/null", 1);
    set_zone("UTC0");
}

} // namespace

wl_status_t WiFiClass::begin(const String &name, const String & /*password*/) {
    segsim::note("WiFi is not simulated. The sketch seems to join the network, but only time "
                 "servers answer.");
    name_ = name;
    return status_ = WL_CONNECTED;
}

bool WiFiClass::disconnect(bool) {
    status_ = WL_DISCONNECTED;
    return true;
}

void WebServer::begin() {
    segsim::note("The sketch's web server is not simulated, and gets no requests.");
}

int HTTPClient::GET() {
    segsim::note("No web server is simulated, so each of the sketch's HTTP requests fails.");
    delay(10);
    return HTTPC_ERROR_CONNECTION_REFUSED;
}

int UDP::beginPacket(const char * /*host*/, uint16_t port) {
    port_ = port;
    return 1;
}

int UDP::endPacket() {
    constexpr uint16_t ntp_port = 123;
    has_asked_ = port_ == ntp_port;
    return 1;
}

/* The answer has a server's first two bytes, and the same time in its four time stamps. */
int UDP::parsePacket() {
    constexpr int64_t seconds_from_1900_to_1970 = 2208988800;
    segsim::spend(10 * segsim::microsecond);
    flush();
    if (has_asked_) {
        const int64_t now = network_time();
        const uint64_t stamp = static_cast<uint64_t>(now / 1000000 + seconds_from_1900_to_1970)
                                   << 32 |
                               (static_cast<uint64_t>(now % 1000000) << 32) / 1000000;
        answer_[0] = 0x24;
        answer_[1] = 1;
        for (size_t i = 16; i < sizeof answer_; i++) {
            answer_[i] = static_cast<uint8_t>(stamp >> (56 - i % 8 * 8));
        }
        has_asked_ = false;
        taken_count_ = 0;
    }
    return available();
}

int UDP::read(void *buffer, size_t size) {
    return static_cast<int>(readBytes(buffer, min(size, static_cast<size_t>(available()))));
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
int gettimeofday(timeval *time, void * /*zone*/) noexcept {
    segsim::spend(segsim::scaled(segsim::board.time));
    const int64_t now =
        microseconds_at_start + static_cast<int64_t>(segsim_child_now() / segsim::microsecond);
    *time = {now / 1000000, now % 1000000};
    return 0;
}

int settimeofday(const timeval *time, const struct timezone * /*zone*/) noexcept {
    if (time) {
        set_time_of_day(int64_t{time->tv_sec} * 1000000 + time->tv_usec);
    }
    return 0;
}

time_t time(time_t *result) noexcept {
    timeval now = {};
    gettimeofday(&now, nullptr);
    return result ? *result = now.tv_sec : now.tv_sec;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

#if defined(ESP32) || defined(ESP8266)
void configTzTime(const char *zone, const char * /*server*/, const char *, const char *) {
    set_time_of_day(network_time());
    set_zone(zone);
}

/* The date is in January, when the ESP32 adds no daylight saving. The ESP8266 always adds it. */
void configTime(int32_t offset, [[maybe_unused]] int32_t daylight_offset, const char *server,
                const char *, const char *) {
#ifdef ESP8266
    offset += daylight_offset;
#endif
    char zone[32];
    snprintf(zone, sizeof zone, "UTC%c%d:%02d", offset > 0 ? '-' : '+', abs(offset) / 3600,
             abs(offset) / 60 % 60);
    configTzTime(zone, server);
}

bool getLocalTime(tm *local, uint32_t timeout) {
    if (!microseconds_at_start) {
        delay(timeout);
    }
    const time_t now = time(nullptr);
    localtime_r(&now, local);
    return microseconds_at_start != 0;
}
#endif
