#include "frontend/window/export/outcome.h"

#include "frontend/window/session/host_messages.h"
#include "sim/hosts/scenario/scenario.h"

/* A scenario that has more to do gets none of the diagnostics for the end of a run. */
static void conclude(segsim_session *session, bool is_cut_short) {
    segsim_testbench *testbench = session->testbench;
    segsim_testbench_judge(testbench, !is_cut_short);
    segsim_renew_last_notes(session);
    segsim_testbench_note_remarks(testbench);
}

static bool has_mismatch(const segsim_session *session) {
    bool found = false;
    for (size_t i = 0; i < segsim_session_module_count(session); i++) {
        found = found || segsim_module_mismatch(session->modules[i].module, NULL);
    }
    return found;
}

static void print_scenario_result(segsim_session *session, segsim_terminal terminal, bool failed) {
    segsim_testbench *testbench = session->testbench;
    const bool is_done = segsim_scenario_done(testbench);
    const segsim_ink ink = is_done ? SEGSIM_INK_GREEN : SEGSIM_INK_YELLOW;
    segsim_say(terminal, failed ? SEGSIM_INK_RED : ink, "%-5s",
               failed ? "FAIL" : (is_done ? "pass" : "stop"));
    segsim_say(terminal, SEGSIM_INK_PLAIN, " %s\n", session->source.name);
    if (!is_done) {
        segsim_say(terminal, SEGSIM_INK_YELLOW, "  It was not played to its end.\n");
    }
    segsim_print_failures(terminal, segsim_scenario_failures(testbench));
}

bool segsim_report_outcome(segsim_session *session, segsim_terminal terminal, bool watched) {
    segsim_testbench *testbench = session->testbench;
    segsim_session_restore(session, session->furthest);
    for (bool arrived = false; !arrived;) {
        arrived = segsim_session_seek(session, session->furthest);
    }
    const bool is_scenario = session->source.kind == SEGSIM_SOURCE_SCENARIO;
    const bool is_cut_short = is_scenario && !segsim_scenario_done(testbench);
    conclude(session, is_cut_short);
    const bool is_judged = is_scenario || (!watched && segsim_source_is_file(&session->source));
    const bool failed = has_mismatch(session) ||
                        (is_judged && segsim_testbench_failed(testbench, false)) ||
                        (is_scenario && segsim_scenario_failures(testbench)->count);
    if (watched && !failed) {
        return false;
    }
    if (is_scenario) {
        segsim_scenario_judge(testbench, false);
        print_scenario_result(session, terminal, failed);
    }
    segsim_print_outcome(terminal, testbench, NULL, false);
    segsim_print_last_words(terminal, testbench, !is_cut_short && !failed);
    return failed;
}
