import os
import subprocess
import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest

import svarkit

matplotlib.use("Agg")


@pytest.fixture(scope="session", autouse=True)
def empty_home(tmp_path_factory):
    os.environ["SVARKIT_HOME"] = str(tmp_path_factory.mktemp("home"))
    # Each process is brief, so the optimising compiler would only cost time.
    os.environ["JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"


@pytest.fixture(scope="session")
def macro():
    raw = pd.read_csv(svarkit.installation() / "examples" / "us-macro.csv", index_col="date")
    raw.index = pd.PeriodIndex(raw.index, freq="Q")
    return pd.DataFrame({"growth": 100 * np.log(raw.realgdp).diff(), "inflation": 400 * np.log(raw.cpi).diff(),
                         "rate": raw.tbilrate}).loc["1965Q1":"2007Q4"]


@pytest.fixture(scope="session")
def keys():
    return dict(model={"method": "var", "lags": 2}, identification="recursive",
                inference={"method": "residual-bootstrap", "draws": 101},
                outputs=["responses", "variance-decomposition", "historical-decomposition", "forecast"])


@pytest.fixture(scope="session")
def results(macro, keys):
    return svarkit.run(macro, **keys)


@pytest.fixture
def python():
    def start(script, **options):
        return subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, **options)
    return start
