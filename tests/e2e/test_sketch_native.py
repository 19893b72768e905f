"""Sketches that run on this computer, in place of an ESP32 or the like."""

import os

import harness
import sketches
from sketches import sketch

COUNTER = sketches.CLOCK.parents[1] / "counter.ino"
ESP32 = ["--mcu", "esp32"]

# What it prints depends on the Arduino API alone, so Arduino's own AVR core is the witness.
API_SURVEY = sketch(r"""
    SAY(-1234); SAY(255, HEX); SAY(B101, BIN); SAY(B01100011); SAY(-1L, HEX); SAY('x'); SAY((byte)7);
    SAY(2.5, 0); SAY(-0.126); SAY(3.14159, 4); SAY(F("flash")); SAY(true);
    String s = String("  Hello ") + 42 + ',' + 1.5 + F("! ");
    s.trim(); SAY(s); SAY(s.length()); SAY(s.indexOf('l')); SAY(s.lastIndexOf("l")); SAY(s.indexOf("z"));
    SAY(s.substring(6).toInt()); SAY(s.substring(4, 1)); SAY(s.charAt(99) + 0); SAY(s.endsWith("!"));
    s.replace("l", "LL"); s.remove(0, 1); s.toUpperCase(); s[0] = 'e'; SAY(s); SAY("<" + s);
    s = 12; s += 12; SAY(s == "1212"); SAY(String(255, HEX)); SAY(String(-7.25, 1).toFloat());
    volatile int size = 24; char text[size]; *text = 0; s += text;
    Serial.println(text); Serial.println(size, HEX); Serial.println(s); Serial.println(F("f")); Serial.println(LOW);
    SAY(dtostrf(-1.26, 6, 1, text)); SAY(itoa(-12, text, 10)); SAY(ultoa(40, text, 2));
    SAY(map(700, 0, 1023, 100, -100)); SAY(constrain(9, 1, 5)); SAY(max(2, 3L)); SAY(abs(-1.5));
    SAY(word(1, 2)); SAY(highByte(0x1234)); SAY(sq(9)); SAY(isDigit('7')); SAY(random(5, 6));
    SAY(pgm_read_byte(table + 1)); SAY(pgm_read_word(table)); SAY(strcpy_P(text, PSTR("p")));
    unsigned long big = 0xFFFFFFFFUL; long int negative = -5; long long wide = 1LL << 40;
    SAY(big + 2); SAY(sizeof negative); SAY(~0UL >> 28); SAY(int(wide >> 38)); SAY(LONG_MAX);
    sprintf(text, "%4ld|%lu", negative, big); SAY(text); SAY("100%light");
    sprintf(text, "% 4ld|%lo|%lis", negative, big, negative); SAY(text); Serial.print(F("5%lux "));
    sprintf(text, "%s", "9% lux"); SAY(text); SAY(dtostrf(2.5, 1, 0, text)); SAY(dtostrf(0.25, -5, 1, text));
    EEPROM.put(0, negative); EEPROM.write(4, 9); SAY(EEPROM.get(0, big)); SAY(EEPROM.read(5));
""".replace("EEPROM.put", "\n#ifdef ESP32\nEEPROM.begin(8);\n#endif\nEEPROM.put"),
                    "#include <EEPROM.h>\n#include <limits.h>\nconst byte table[] PROGMEM = {1, 2};")


@harness.needs_tool("g++")
class Native(sketches.Case):
    def scenario(self, source, steps, board="tm1637-colon", wires="CLK=2,DIO=3"):
        self.write("a.ino", source)
        return self.write("s.json", {"board": board, "steps": steps,
                                     "firmware": {"file": "a.ino", "mcu": "esp32", "map": wires}})

    def outcome(self, scenario):
        return self.report("run", scenario, "--run-native", status=None)["scenarios"][0]

    @harness.needs_part("AVR")
    def test_a_driver_that_works_on_an_uno_is_too_fast_on_an_esp32(self):
        wiring = ["--board", "tm1638-led-key", "--map", "STB=4,CLK=6,DIO=7"]
        self.assertEqual(self.play(COUNTER, *wiring, status=0)["diagnostics"], [])
        report = self.play(COUNTER, *wiring, *ESP32, status=1)
        self.assertLessEqual({"clock-pulse", "clock-rate"}, harness.diagnostic_ids(report))
        self.assert_note(report, "The timing is an estimate")
        self.assert_note(report, "belong to the flash memory")

    @harness.needs_part("AVR")
    def test_the_api_gives_what_arduinos_own_gives(self):
        self.write("a.ino", API_SURVEY)
        expected = self.says("a.ino", duration="100ms")
        self.assertTrue(expected.endswith("4294967291 255"), expected)
        self.assertEqual(self.says("a.ino", *ESP32, duration="100ms"), expected)

    def test_constructors_counted_loops_and_spi_drive_a_chip(self):
        source = sketch("""
            SPI.begin(); SPI.beginTransaction(SPISettings(500000, LSBFIRST, SPI_MODE3));
            strobe(LOW); SPI.transfer(0xC0); SPI.transfer(0x5B); for (int i = 0; i < 15; i++) SPI.write(0);
            strobe(HIGH); strobe(LOW); SPI.transfer(0x8F); strobe(HIGH);
            while (true) {}""", """
            #include <SPI.h>
            byte read, write, sleep; // the C library has these names too
            struct Early { Early() { digitalWrite(5, HIGH); pinMode(5, OUTPUT); read = write = sleep = 1; } } early;
            void strobe(int level) {
                for (volatile int i = 0; i < 100; i++) {}
                digitalWrite(5, level);
                for (volatile int i = 0; i < 100; i++) {}
            }""")
        report = self.play(self.write("a.ino", source), *ESP32, "--board", "tm1638-led-key",
                           "--map", "STB=5,CLK=18,DIO=23", duration="2s")
        self.assertEqual((report["text"].strip(), report["diagnostics"]), ("2", []))
        self.assert_note(report, "it stays in an empty loop")

    def test_wire_drives_a_tm1650(self):
        source = sketch("""
            Wire.begin(); SAY(send(0x24, 0x01));
            Wire1.begin(25, 26); Wire1.beginTransmission(0x50); SAY(Wire1.endTransmission());
            for (int i = 0; i < 4; i++) send(0x34 + i, 0x4F);""", """
            #include <Wire.h>
            int send(int to, int value) { Wire.beginTransmission(to); Wire.write(value); return Wire.endTransmission(); }""")
        report = self.play(self.write("a.ino", source), *ESP32, "--board", "tm1650-4digit",
                           "--map", "CLK=22,DIO=21")
        self.assertEqual((report["text"], report["uart"]), ("3333", "0 2 "))

    def test_interrupts_and_inputs(self):
        path = self.scenario(sketch("""
            hw_timer_t *timer = timerBegin(0, 80, true);
            timerAttachInterrupt(timer, [] { fired = true; }, true);
            timerAlarmWrite(timer, 3000, false); timerAlarmEnable(timer);
            while (!fired) {}
            SAY(millis());
            ticker.attach_ms(2, [] { ticks++; }); delay(9); ticker.detach(); SAY(ticks);
            pinMode(4, INPUT_PULLUP); attachInterrupt(4, [] { SAY(millis()); }, FALLING);
            SAY(Serial.parseInt()); SAY(analogRead(A0));
            long before = millis(); usleep(2000); SAY(millis() - before);
            pinMode(18, OUTPUT); gpio_set_level(GPIO_NUM_18, 0x100); SAY(digitalRead(18));
            digitalWrite(18, 0x100); SAY(digitalRead(18));
            pinMode(19, 7); attachInterrupt(21, [] {}, LOW);""",
            "#include <Ticker.h>\n#include <unistd.h>\nTicker ticker; volatile bool fired; int ticks;"),
            [{"wait": "20ms"}, {"hold": {"4": "low"}}, {"analog": {"GPIO36": "1.65V"}},
             {"wait": "1ms"}, {"serial": "x-42\n"}, {"wait": "5ms"}])
        report = self.outcome(path)
        # The ESP32's gpio_set_level() takes 32 bits, and its digitalWrite() only 8.
        self.assertEqual(report["uart"], "3 4 20 -42 2048 2 1 0 ")
        self.assert_note(report, "pinMode() with the mode 7 is not simulated")
        self.assert_note(report, "An interrupt on LOW is not simulated")

    @harness.needs_part("AVR")
    def test_a_sketch_for_an_esp8266_says_what_is_not_simulated(self):
        report = self.play(self.write("a.ino", sketch("""
            WiFi.begin("home", "secret"); while (WiFi.status() != WL_CONNECTED) delay(500);
            server.begin(); configTime(timezone, 3600, "example.invalid"); delay(2000);
            time_t now = time(nullptr); Serial.print(localtime(&now), "%T "); SAY(D1); SAY(pick(1L));
            WiFiUDP udp; byte ntp[48]; udp.beginPacket("example.invalid", 123); udp.endPacket();
            SAY(udp.parsePacket()); udp.read(ntp, 48); SAY(word(ntp[40], ntp[41]), HEX); SAY(ntp[43]);
            configTime("Asia/Tokyo", "example.invalid"); Serial.print(localtime(&now), "%T");
            pinMode(40, OUTPUT);""",
            "#include <ESP8266WebServer.h>\nESP8266WebServer server; int timezone = 8 * 3600;\n"
            "int pick(int) { return 1; }\nint pick(long) { return 2; }")),
            duration="3s")
        # NTP counts 45,656 days and 43,202 s from 1900 to then, which is EB1FACC2.
        # The ESP8266 adds daylight saving all year, and no board knows a zone by its city.
        self.assertEqual(report["uart"], "21:00:02 5 2 48 EB1F 194 12:00:02")
        for fragment in ("built for the esp8266, since it uses ESP8266WebServer.h",
                         "WiFi is not simulated", "web server is not simulated",
                         "No real time server", "A long has 64 bits", "pin 40, which the esp8266"):
            self.assert_note(report, fragment)

    @harness.needs_part("AVR")
    def test_the_services_that_a_clock_on_the_network_uses(self):
        headers = "WiFiManager ArduinoOTA ESPmDNS HTTPClient WiFiClientSecure Preferences".split()
        report = self.play(self.write("a.ino", sketch("""
            WiFiManager manager; SAY(manager.autoConnect("clock")); SAY(WiFi.isConnected());
            MDNS.begin("clock"); ArduinoOTA.onStart([] { SAY("never"); }).begin(); ArduinoOTA.handle();
            WiFiClientSecure client; HTTPClient http; http.begin(client, "https://example.invalid");
            SAY(http.GET());
            Preferences own, other; SAY(own.putInt("zone", 1)); own.begin("clock"); other.begin("other");
            SAY(own.getInt("zone", 5)); own.putInt("zone", 1); own.putInt("zone", -3);
            own.putString("city", "Oslo"); other.putInt("zone", 9); own.end(); own.begin("clock", true);
            own.putInt("zone", 2); SAY(own.getInt("zone")); SAY(own.getString("city"));
            other.clear(); SAY(other.isKey("zone")); SAY(own.isKey("zone"));""",
            "".join(f"#include <{name}.h>\n" for name in headers))))
        self.assertEqual(report["uart"], "1 1 -1 0 5 -3 Oslo 0 1 ")
        for fragment in ("built for the esp32, since it uses WiFiManager.h", "HTTP requests fails",
                         "Preferences start empty"):
            self.assert_note(report, fragment)

    @harness.needs_part("AVR")
    def test_a_call_that_an_uno_lacks_points_to_the_board(self):
        for call, header, board in [("Wire.begin(4, 5)", "Wire", "esp32"),
                                    ("EEPROM.begin(64)", "EEPROM", "esp32"),
                                    ("Serial.begin(9600, SERIAL_8N1, SERIAL_TX_ONLY)", "Wire", "esp8266"),
                                    ("Wire.setSDA(4)", "Wire", "rp2040")]:
            self.write("a.ino", sketch(f"{call};", f"#include <{header}.h>"))
            self.assertIn(f"Try --mcu {board}", self.failure("a.ino", "--mcu", "uno")[0])

    def test_what_the_api_lacks_is_an_error(self):
        lines = self.failure(self.write("a.ino", sketch("xTaskCreate();")).name, *ESP32)
        self.assertRegex(lines[0], "a.ino:3:.*xTaskCreate.*segsim does not simulate it")

    def test_an_endless_loop_is_an_error(self):
        message = self.failure(self.write("a.ino", sketch("for (volatile unsigned i = 0;; i++) {}")), *ESP32)[0]
        self.assertIn("never drove a pin, and stays in a loop that has made no call", message)

    def test_a_scenario_compiles_nothing_without_leave(self):
        cache = self.dir / "cache"
        result = self.segsim("run", self.scenario(sketch(""), [{"wait": "1ms"}]), status=2,
                             env={**os.environ, "XDG_CACHE_HOME": str(cache)})
        self.assertIn("--run-native", result.stderr)
        self.assertFalse(cache.exists())

    def test_the_other_boards(self):
        self.write("a.ino", API_SURVEY.replace("ifdef ESP32", "ifdef SEGSIM"))
        for board, pins in (("rp2040", "CLK=2,DIO=3"), ("stm32", "CLK=PA2,DIO=PA3")):
            wiring = ["--mcu", board, "--board", "tm1637-colon", "--map", pins]
            self.assertEqual(self.play(sketches.CLOCK, *wiring, duration="61s")["text"], "1235")
            self.assertEqual(self.says("a.ino", *wiring), self.says("a.ino", *ESP32))

    def test_the_other_boards_write_their_pins_as_their_own_cores_do(self):
        self.write("a.ino", sketch("""
            pinMode(8, OUTPUT); digitalWrite(8, 0x100); SAY(digitalRead(8));
            pinMode(8, INPUT_PULLUP); digitalWrite(8, LOW); SAY(digitalRead(8));
            digitalWrite(8, HIGH); SAY(digitalRead(8));
            pinMode(8, INPUT_PULLDOWN); digitalWrite(8, HIGH); SAY(digitalRead(8));
            pinMode(8, INPUT_PULLUP); pinMode(8, OUTPUT); SAY(digitalRead(8));"""))
        # Only on the RP2040 does a write drive an input against its pull.
        self.assertEqual(self.says("a.ino", "--mcu", "rp2040"), "1 0 1 1 0")
        self.assertEqual(self.says("a.ino", "--mcu", "stm32", "--map", "CLK=PA2,DIO=PA3",
                                   "--chip", "tm1637")[:7], "1 1 1 0")

    def test_a_picos_second_wire_has_its_own_pins(self):
        self.write("a.ino", sketch("""
            Wire1.begin(); Wire1.beginTransmission(0x24); Wire1.write(1);
            SAY(Wire1.endTransmission());""", "#include <Wire.h>"))
        self.assertEqual(self.says("a.ino", "--mcu", "rp2040", "--board", "tm1650-4digit",
                                   "--map", "CLK=GP27,DIO=GP26"), "0")


if __name__ == "__main__":
    harness.main()
