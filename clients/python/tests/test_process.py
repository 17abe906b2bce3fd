import multiprocessing
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import svarkit
from svarkit import _session

ENDLESS = dict(model={"method": "var", "lags": 4}, identification="recursive", threads=1,
               inference={"method": "residual-bootstrap", "draws": 3_000_000},
               outputs={"method": "responses", "horizon": 1})


def service():
    return _session._session.connect().process.pid


def wait_until(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.05)


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text().rpartition(")")[2].split()[0] != "Z"


def likelihood(macro, lags=2):
    return svarkit.run(macro, model={"method": "var", "lags": lags}, outputs=[])["model/log_likelihood"]


def test_ctrl_c_stops_the_run_and_keeps_the_process(macro):
    before = service()
    with pytest.raises(KeyboardInterrupt):
        svarkit.run(macro, **ENDLESS, progress=lambda task, done, total: os.kill(os.getpid(), signal.SIGINT))
    wait_until(lambda: _session.call("status", {})["running"] == 0)
    assert service() == before


def test_a_bar_shows_progress_until_the_timeout(macro, capsys):
    with pytest.raises(svarkit.InputError) as refusal:
        svarkit.run(macro, **ENDLESS, timeout=1, progress=True)
    assert refusal.value.key == "timeout"
    assert "\rbootstrap [" in capsys.readouterr().err


def test_threads_get_their_own_answers(macro):
    lags = [1, 2, 3, 4] * 5
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda each: likelihood(macro, each), lags)) == [likelihood(macro, each) for each in lags]


def test_after_a_crash_it_starts_again_with_its_schemes(macro, results):
    svarkit.register(lambda model: np.linalg.cholesky(model.covariance), "survivor")
    expected, doomed = results.summary(), [service()]

    def kill(task, done, total):
        time.sleep(0.3)
        while doomed:
            os.kill(doomed.pop(), signal.SIGKILL)

    with pytest.raises(svarkit.ServiceError, match="has ended"):
        svarkit.run(macro, **ENDLESS, progress=kill)
    again = svarkit.run(macro, model={"method": "var", "lags": 2}, identification="survivor", outputs=[])
    np.testing.assert_allclose(again["identification/impact"], results["identification/impact"])
    assert results.summary() == expected
    svarkit.unregister("survivor")


def in_child(macro):
    return likelihood(macro), service()


def test_a_forked_child_has_a_process_of_its_own(macro):
    expected, parents = likelihood(macro), service()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        found, childs = pool.apply(in_child, [macro])
    assert found == expected == likelihood(macro)
    assert childs != parents == service()
    wait_until(lambda: not is_running(childs))


def test_it_dies_with_a_parent_that_is_killed(python):
    with python("import svarkit, time; print(svarkit.start(), flush=True); time.sleep(100)") as parent:
        pid = int(parent.stdout.readline())
        assert is_running(pid)
        parent.kill()
    wait_until(lambda: not is_running(pid))


def test_a_missing_java_gets_one_sentence(monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(svarkit.ServiceError, match=r"^SvarKit needs Java 17 or later: [^.]*\.$"):
        _session._Session().connect()


def test_a_plugin_has_a_function_too(macro, tmp_path):
    (tmp_path / "Doubled.java").write_text("""
        import org.svarkit.api.method.*;
        import org.osgi.framework.*;
        public class Doubled implements BundleActivator, Output<Doubled.Options> {
            public record Options(@Option("What to double.") java.util.List<Double> numbers) {}
            public void start(BundleContext c) {
                c.registerService(Output.class, this, FrameworkUtil.asDictionary(java.util.Map.of(NAME, "twice-it")));
            }
            public void stop(BundleContext c) {}
            public Description<Options> description() { return new Description<>(Options.class, "Twice.", "", ""); }
            public Needs needs(Options options) { return Needs.DATA; }
            public org.svarkit.api.result.Findings compute(Subject s, Options o, RunContext c) {
                System.out.println("A plugin may print.");
                return org.svarkit.api.result.Findings.EMPTY.with("value", 2 * o.numbers().get(0));
            }
        }""")
    (tmp_path / "manifest").write_text(
        "Bundle-ManifestVersion: 2\nBundle-SymbolicName: doubled\nBundle-Activator: Doubled\n"
        "Import-Package: org.osgi.framework,\n org.svarkit.api.method,org.svarkit.api.result\n")
    subprocess.run(["javac", "-cp", f"{svarkit.installation()}/lib/*", "Doubled.java"], cwd=tmp_path, check=True)
    subprocess.run("jar cfm doubled.jar manifest *.class", shell=True, cwd=tmp_path, check=True)
    svarkit.start(plugins=tmp_path)
    assert "What to double." in svarkit.output.twice_it.__doc__
    assert svarkit.run(macro, outputs=svarkit.output.twice_it(numbers=21))["twice-it/value"] == 42
