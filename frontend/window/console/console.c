#include "frontend/window/console/console.h"

#include <string.h>

#include "frontend/window/console/mcu_step.h"
#include "sim/base/text.h"

#define SAY(kind, ...) segsim_transcript_say(&console->transcript, kind, __VA_ARGS__)

segsim_prefix segsim_module_prefix(const segsim_testbench *testbench, size_t module) {
    segsim_prefix prefix = {""};
    if (testbench->module_count > 1) {
        snprintf(prefix.text, sizeof prefix.text, "module %zu: ", module + 1);
    }
    return prefix;
}

static const segsim_board *board_of(const segsim_console *console, size_t module) {
    return segsim_module_board(segsim_circuit_module(console->testbench->circuit, module));
}

bool segsim_console_has_news(segsim_console *console) {
    const bool is_new = console->results++ == console->results_told;
    console->results_told += is_new;
    return is_new;
}

/* Another module on the same wires may hear the line too, and is then named. */
static void report_transaction(void *context, const segsim_transaction *transaction) {
    const segsim_console_observer *heard = context;
    segsim_console *console = heard->console;
    if (console->phase != SEGSIM_CONSOLE_HAS_BUS || !segsim_console_has_news(console)) {
        return;
    }
    char meaning[SEGSIM_MEANING_SIZE];
    char sent[3 * SEGSIM_KEPT_BYTES];
    char reply[3 * SEGSIM_KEPT_BYTES];
    segsim_transaction_meaning(transaction, board_of(console, heard->module), meaning);
    segsim_format_hex(sent, sizeof sent, transaction->host, segsim_kept(transaction->host_count));
    segsim_format_hex(reply, sizeof reply, transaction->chip, segsim_kept(transaction->chip_count));
    SAY(SEGSIM_MESSAGE_SUCCESS, "%s%s%s%s  %s",
        heard->module == console->line->module
            ? ""
            : segsim_module_prefix(console->testbench, heard->module).text,
        sent, *reply ? " → " : "", reply, meaning);
}

static segsim_host_status leave_time_alone(segsim_host *mcu, segsim_module *module, segsim_ns until,
                                           segsim_error *error) {
    (void)mcu;
    (void)module;
    (void)until;
    (void)error;
    return SEGSIM_HOST_RUNNING;
}

static const char *uart_output(const segsim_host *mcu) {
    const segsim_host *host = ((const segsim_console *)mcu)->testbench->host;
    return host->console(host);
}

static bool check_input(const segsim_host *mcu, const segsim_mcu_input *input,
                        segsim_error *error) {
    const segsim_host *host = ((const segsim_console *)mcu)->host;
    return host ? host->check_input(host, input, error)
                : SEGSIM_FAIL(error, "the firmware has stopped; use Restart");
}

static bool apply_input(segsim_host *mcu, segsim_module *module, const segsim_mcu_input *input,
                        segsim_error *error) {
    const segsim_console *console = (segsim_console *)mcu;
    if (!check_input(mcu, input, error) ||
        !console->host->apply_input(console->host, module, input, error)) {
        return false;
    }
    segsim_log_mcu_input(console->event_log, segsim_now(module), input);
    return true;
}

void segsim_console_attach(segsim_console *console, segsim_testbench *testbench, segsim_host *host,
                           segsim_event_log *event_log, const segsim_options *options) {
    console->mcu = (segsim_host){.run = leave_time_alone,
                                 .console = uart_output,
                                 .check_input = check_input,
                                 .apply_input = apply_input};
    console->testbench = testbench;
    console->event_log = event_log;
    console->results = console->results_told = 0;
    console->host = host;
    console->phase = SEGSIM_CONSOLE_IDLE;
    console->queued = 0;
    segsim_step_runner_start(&console->runner, testbench->module, SEGSIM_DEFAULT_BUS_HZ);
    console->runner.screenshots =
        (segsim_screenshot_folder){options->output_folder, testbench, options->force, NULL};
    for (size_t i = 0; i < testbench->module_count; i++) {
        segsim_console_observer *each = &console->observers[i];
        *each = (segsim_console_observer){
            {.context = each, .on_transaction = report_transaction}, console, i};
        segsim_module_observe(segsim_circuit_module(testbench->circuit, i), &each->observer);
    }
}

void segsim_console_save_state(segsim_console *console, segsim_snapshot *snapshot) {
    SEGSIM_SAVE_MEMBERS(snapshot, console, results, runner);
}

void segsim_console_forget_future(segsim_console *console) {
    console->results_told = console->results;
}

void segsim_console_queue(segsim_console *console, segsim_console_line *line) {
    console->queue[console->queued++] = line;
}

static void start_next_line(segsim_console *console) {
    const segsim_host *host = console->testbench->host;
    segsim_error error = {"this line was refused before"};
    console->line = console->queue[0];
    memmove(console->queue, console->queue + 1, --console->queued * sizeof(segsim_console_line *));
    if (segsim_console_line_load(console->line, &console->runner,
                                 host && host->apply_input ? &console->mcu : NULL, &error)) {
        console->phase = segsim_console_line_needs_bus(console->line) ? SEGSIM_CONSOLE_WANTS_BUS
                                                                      : SEGSIM_CONSOLE_BESIDE_HOST;
        console->asked = segsim_now(console->testbench->module);
        console->cancelled = false;
    } else if (segsim_console_has_news(console)) {
        SAY(SEGSIM_MESSAGE_FAILURE, "%s", error.message);
    }
}

void segsim_console_report_failure(segsim_console *console, const char *place,
                                   const segsim_failure *failure) {
    SAY(SEGSIM_MESSAGE_FAILURE, "%s: %s. %s", place, failure->message, failure->hint);
}

static void report_line(segsim_console *console) {
    const segsim_failures *failures = &console->runner.failures;
    const unsigned actions = segsim_console_line_actions(console->line);
    for (size_t i = 0; i < failures->count; i++) {
        segsim_console_report_failure(console, strrchr(failures->list[i].step, '.') + 1,
                                      &failures->list[i]);
    }
    if (failures->count || console->cancelled) {
        return;
    }
    if (actions & 1U << SEGSIM_ACTION_EXPECT) {
        SAY(SEGSIM_MESSAGE_SUCCESS, "as expected");
    } else if (!(actions & (1U << SEGSIM_ACTION_SEND | 1U << SEGSIM_ACTION_SHOW))) {
        SAY(SEGSIM_MESSAGE_SUCCESS, "done");
    }
}

void segsim_console_run(segsim_console *console, segsim_ns until) {
    segsim_console_line *line = console->line;
    segsim_step_runner *runner = &console->runner;
    segsim_error error;
    runner->failures.list = line->failures;
    const segsim_host_status status = segsim_step_runner_run(runner, until, &error);
    line->failures = runner->failures.list;
    if (status == SEGSIM_HOST_RUNNING) {
        return;
    }
    const bool is_news = segsim_console_has_news(console);
    if (is_news && status == SEGSIM_HOST_BROKEN) {
        SAY(SEGSIM_MESSAGE_FAILURE, "%s", error.message);
    } else if (is_news) {
        report_line(console);
    }
    if (status == SEGSIM_HOST_DONE && !runner->failures.count &&
        segsim_console_line_actions(line) == 1U << SEGSIM_ACTION_EXPECT) {
        segsim_event_log_begin_step(console->event_log, line->json);
    }
    segsim_event_log_end_step(console->event_log);
    console->phase = SEGSIM_CONSOLE_IDLE;
}

void segsim_console_poll(segsim_console *console) {
    do {
        if (console->phase == SEGSIM_CONSOLE_IDLE && console->queued) {
            start_next_line(console);
        }
        if (console->phase == SEGSIM_CONSOLE_BESIDE_HOST) {
            segsim_console_run(console, segsim_now(console->testbench->module));
        }
    } while (console->phase == SEGSIM_CONSOLE_IDLE && console->queued);
}

void segsim_console_cancel(segsim_console *console) {
    const segsim_ns now = segsim_now(console->testbench->module);
    segsim_step_runner *runner = &console->runner;
    console->queued = 0;
    if (console->phase == SEGSIM_CONSOLE_WANTS_BUS) {
        console->phase = SEGSIM_CONSOLE_IDLE;
    }
    if (console->phase == SEGSIM_CONSOLE_IDLE || console->cancelled) {
        return;
    }
    if (console->phase == SEGSIM_CONSOLE_HAS_BUS && runner->next < runner->script.count) {
        char *json = segsim_console_line_so_far(console->line, runner);
        segsim_event_log_add_text(console->event_log, SEGSIM_LOGGED_CUT_STEP, now,
                                  json ? json : "[]");
        cJSON_free(json);
    }
    console->cancelled = true;
    runner->script.count = runner->next + runner->begun;
    runner->script.longest = 0;
    runner->depth = 0;
    runner->wait_end = now;
    segsim_console_run(console, now);
}

bool segsim_console_far_from_done(const segsim_console *console) {
    const segsim_ns taken = segsim_now(console->testbench->module) - console->asked;
    return console->phase != SEGSIM_CONSOLE_IDLE &&
           console->runner.script.longest > taken + SEGSIM_SECOND;
}

void segsim_console_grant_bus(segsim_console *console) {
    console->phase = SEGSIM_CONSOLE_HAS_BUS;
    segsim_event_log_begin_step(console->event_log, console->line->json);
}
