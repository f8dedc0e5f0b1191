"""The short form of `wdbench/compare.py soak`. Run it on the thread sanitizer's build too."""

from wdbench.soak.clients import KINDS
from wdbench.soak.graph import Ring
from wdbench.soak.run import SERVER_FLAGS, soak
from wire import await_gauges


def test_many_clients_of_every_kind_get_right_answers(serve, tmp_path):
    ring = Ring(2000)
    (tmp_path / "ring.nt").write_bytes(b"".join(ring.triples()))
    server = serve("--data", tmp_path / "ring.nt", *SERVER_FLAGS)
    report = soak(server.port, server.process.pid, ring, seconds=5)
    assert report.faults == []
    assert all(report.visits[kind] for kind in KINDS)
    await_gauges(server, queries_running=0, queries_stalled=0, memory_used_bytes=0)
    assert server.stop() == 0
    assert "Sanitizer" not in server.log()
