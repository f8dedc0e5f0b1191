"""The systemd unit, read as a file."""

import configparser


def test_a_bind_that_fails_is_retried_without_end(pathfinder, serve, root):
    data = root / "examples/people.ttl"
    status = pathfinder("serve", "--data", data, "--port", serve("--data", data).port,
                        status=None).returncode
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(root / "packaging/pathfinder.service")
    assert status != 0 and unit["Service"]["Restart"] == "on-failure"
    assert str(status) not in unit["Service"].get("RestartPreventExitStatus", "").split()
    assert unit["Unit"]["StartLimitIntervalSec"] == "0"
