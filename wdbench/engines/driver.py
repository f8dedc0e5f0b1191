"""A process that embeds a peer, takes a line of JSON for each request, and times itself."""

import json
import select
import subprocess
from collections.abc import Mapping

from wdbench import BenchmarkError, processes
from wdbench.outcome import Outcome, Status

_GRACE_SECONDS = 1


class Driver:
    """The process prints a line when it is ready. A reply has `seconds`, and either `error` or
    `rows` and `table`. After a crash or a timeout, the next request starts another process."""

    def __init__(self, peer: str, command: processes.Command) -> None:
        self._peer = peer
        self._command = [str(word) for word in command]
        self._process: subprocess.Popen[str] | None = None

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def request(self, request: Mapping[str, object], timeout: float) -> Outcome:
        process = self._process or self._start()
        assert process.stdin and process.stdout
        print(json.dumps(request), file=process.stdin, flush=True)
        # A peer may have no time limit of its own, or not look at it in every loop.
        if not select.select([process.stdout], [], [], timeout + _GRACE_SECONDS)[0]:
            self.close()
            return Outcome(Status.TIMEOUT, timeout)
        line = process.stdout.readline()
        if not line:
            self.close()
            return Outcome(Status.ERROR, 0, detail=f"{self._peer} crashed")
        reply = json.loads(line)
        if reply["seconds"] >= timeout:
            return Outcome(Status.TIMEOUT, timeout)
        if "error" in reply:
            return Outcome(Status.ERROR, reply["seconds"], detail=reply["error"])
        return Outcome(Status.OK, reply["seconds"], reply["rows"], answer=reply["table"])

    def _start(self) -> "subprocess.Popen[str]":
        process = self._process = subprocess.Popen(self._command, stdin=subprocess.PIPE,
                                                   stdout=subprocess.PIPE, text=True)
        if not (process.stdout and process.stdout.readline()):
            raise BenchmarkError(f"{self._peer} did not start")
        return process

    def close(self) -> None:
        processes.kill(self._process)
        self._process = None
