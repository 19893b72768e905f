"""Simulated time, with the timers, interrupts and threads that share it."""

from __future__ import annotations

import _thread
from typing import Callable

from .link import FOREVER, Link

Handler = Callable[[], object]
Condition = Callable[[], bool]

_allocate_lock = _thread.allocate_lock
_start_thread = _thread.start_new_thread

TIME_SLICE_NS = 5_000_000


class Alarm:
    """A call at a time, and then at each period unless that is 0."""

    def __init__(self, time: int, period: int, handler: Handler) -> None:
        self.time = time
        self.period = period
        self.handler = handler


class Task:
    """A thread. Only one runs at a time, and each other waits for its `turn`."""

    def __init__(self) -> None:
        self.turn = _allocate_lock()
        self.turn.acquire()
        self.ident = _thread.get_ident()
        self.wake_time = 0
        self.done: Condition | None = None
        self.in_handler = False

    def is_ready(self, now: int) -> bool:
        return now >= self.wake_time or (self.done is not None and self.done())


class Scheduler:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.alarms: list[Alarm] = []
        self.edge_handlers: dict[int, Handler] = {}
        self.interrupts_enabled = True
        self.edges_handled = 0
        self.task = Task()
        self.tasks = [self.task]
        self.run_handler: Callable[[Handler], object] = lambda handler: handler()
        self._slice_end = 0

    def has_background(self) -> bool:
        """Whether anything but the running thread can still act."""
        return bool(self.alarms or self.edge_handlers or len(self.tasks) > 1)

    def spend(self, duration: int) -> None:
        """The running thread is busy for so long."""
        link = self.link
        end = link.now() + duration
        if not (self.alarms or self.edge_handlers or len(self.tasks) > 1):
            link.wait_until(end)  # the common case, which must be quick
            if link.now() == end:
                return
        self._wait(end, None, yields=end >= self._slice_end)

    def sleep(self, duration: int, done: Condition | None = None, reason: str = "") -> None:
        """Lets other threads run for so long, or until `done`."""
        self._wait(min(self.link.now() + duration, FOREVER), done, True, reason)

    def add_alarm(self, delay: int, period: int, handler: Handler) -> Alarm:
        self.alarms.append(Alarm(self.link.now() + delay, period, handler))
        return self.alarms[-1]

    def cancel(self, alarm: Alarm | None) -> None:
        if alarm in self.alarms:
            self.alarms.remove(alarm)

    def start_thread(self, body: Handler) -> int:
        """It first runs when this thread waits. `body` must not raise."""
        task = Task()

        def run() -> None:
            task.turn.acquire()
            body()
            task.wake_time, task.done = FOREVER, None
            following = self._await_ready_task(True, "")
            self.tasks.remove(task)
            self._pass_turn(following)

        task.ident = _start_thread(run, ())
        self.tasks.append(task)
        return task.ident

    def _wait(self, end: int, done: Condition | None, yields: bool, reason: str = "") -> None:
        task = self.task
        outer = task.wake_time, task.done  # a handler waits inside another wait
        task.wake_time, task.done = end, done
        try:
            # A handler keeps the turn, unless it needs a lock that another thread holds.
            yields = yields and (done is not None or not task.in_handler)
            following = self._await_ready_task(yields, reason)
            if following is not task:
                self._pass_turn(following)
                task.turn.acquire()
        finally:
            task.wake_time, task.done = outer

    def _pass_turn(self, task: Task) -> None:
        self.task = task
        self._slice_end = self.link.now() + TIME_SLICE_NS
        task.turn.release()

    def _await_ready_task(self, yields: bool, reason: str) -> Task:
        while True:
            serves = self.interrupts_enabled and not any(task.in_handler for task in self.tasks)
            if serves:
                self._run_handlers()
            after = self.tasks.index(self.task) + 1
            candidates = self.tasks[after:] + self.tasks[:after] if yields else [self.task]
            now = self.link.now()
            for task in candidates:
                if task.is_ready(now):
                    return task
            times = [task.wake_time for task in candidates]
            if serves:
                times += [alarm.time for alarm in self.alarms]
            self.link.wait_until(min(times), reason if min(times) == FOREVER else "")

    def _run_handlers(self) -> None:
        """Runs those that are due now. One that falls due meanwhile waits for the next round."""
        due: list[Handler] = []
        while (pin := self.link.take_edge()) is not None:
            if pin in self.edge_handlers:
                due.append(self.edge_handlers[pin])
                self.edges_handled += 1
        now = self.link.now()
        alarms = [alarm for alarm in self.alarms if alarm.time <= now]
        task = self.task
        task.in_handler = True
        try:
            for handler in due:
                self.run_handler(handler)
            for alarm in alarms:
                self._run_alarm(alarm, now)
        finally:
            task.in_handler = False

    def _run_alarm(self, alarm: Alarm, now: int) -> None:
        if alarm not in self.alarms:
            return
        if alarm.period:
            alarm.time += ((now - alarm.time) // alarm.period + 1) * alarm.period
        else:
            self.alarms.remove(alarm)
        self.run_handler(alarm.handler)
