"""The point estimates of the classic studies, from statsmodels and each study's own formulas.

Usage: python3 replications.py DATA-FOLDER > replications.expected.json
Each entry holds the responses of its analysis file as [variable][shock][horizon], at the horizons below.
"""
import json
import sys
from itertools import combinations

import numpy as np
import pandas as pd
import statsmodels.api as sm
from numpy.linalg import cholesky, inv, lstsq
from scipy.linalg import null_space
from statsmodels.tsa.vector_ar.var_model import ma_rep

HORIZONS = [0, 4, 12]


def read(name, first=None, last=None):
    return pd.read_csv(f"{sys.argv[1]}/{name}.csv", index_col=0).loc[first:last]


def fit(data, lags, **options):
    return sm.tsa.VAR(data.to_numpy(), exog=options.pop("exog", None)).fit(lags, **options)


def responses(weights, impact, cumulate=()):
    paths = weights[:13] @ impact
    paths[:, list(cumulate)] = paths[:, list(cumulate)].cumsum(axis=0)
    return paths[HORIZONS].transpose(1, 2, 0)


def slope(y, x):
    return lstsq(x, y, rcond=None)[0]


def long_run_triangle(model):
    sums = model.long_run_effects()
    return inv(sums) @ cholesky(sums @ model.sigma_u @ sums.T)


def medians(kept):
    low, median, high = np.quantile(kept, [0.16, 0.5, 0.84], axis=0)
    return {"responses": median, "widths": high - low, "models": len(kept)}


def kilian():
    model = fit(read("kilian-2009"), 24)
    return {"responses": responses(model.ma_rep(12), cholesky(model.sigma_u) * [-1, 1, 1], [0])}


def kilian_murphy():
    """The medians of the admissible rotations among twenty million, and the widths of their 68% ranges."""
    model = fit(read("kilian-murphy-2012"), 24)
    random, kept = np.random.default_rng(1), []
    for _ in range(40):
        b = cholesky(model.sigma_u) @ np.linalg.qr(random.standard_normal((500_000, 3, 3)))[0]
        b *= np.sign(b[:, 2:3])
        bounded = (b[:, 0] > 0) & (b[:, 0] < 0.0258 * b[:, 2])
        fits = [(b[:, 0] < 0) & (b[:, 1] < 0), bounded & (b[:, 1] > 0), bounded & (b[:, 1] < 0) & (b[:, 1] > -1.5)]
        for row in np.flatnonzero(np.all([each.any(axis=1) for each in fits], axis=0)):
            kept.append(responses(model.ma_rep(12), b[row][:, [each[row].argmax() for each in fits]], [0]))
    return medians(kept)


def peersman():
    """The same among a million products of Givens rotations, with the columns in any order and of either sign."""
    model = fit(read("peersman-2005", "1979Q2")[["dpoil", "dusgdp", "duscpi", "usint"]], 3, trend="ct")
    random, kept, weights = np.random.default_rng(1), [], model.ma_rep(12)
    for _ in range(20):
        b = np.tile(cholesky(model.sigma_u), (50_000, 1, 1))
        for plane in combinations(range(4), 2):
            angle = random.uniform(0, np.pi, len(b))
            b[:, :, plane] = b[:, :, plane] @ np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]).transpose(2, 0, 1)
        b *= np.sign(b[:, 3:])
        levels = weights[:4].cumsum(axis=0)[:, None] @ b
        up, down = (levels > 0).all(axis=0), (levels < 0).all(axis=0)
        adverse, demand = down[:, 1] & up[:, 2], (b[:, 0] > 0) & up[:, 1] & up[:, 2]
        money = (b[:, 0] < 0) & down[:, 1] & down[:, 2]
        for row in np.flatnonzero((adverse.sum(axis=1) == 2) & demand.any(axis=1) & money.any(axis=1)):
            supply, oil = sorted(np.flatnonzero(adverse[row]), key=lambda column: b[row, 0, column])
            if b[row, 0, oil] > 0:
                impact = b[row][:, [oil, supply, demand[row].argmax(), money[row].argmax()]] * [1, -1, 1, 1]
                kept.append(responses(weights.copy(), impact, [0, 1, 2]))
    return medians(kept)


def blanchard_quah():
    model = fit(read("blanchard-quah-1989"), 8)
    impact = long_run_triangle(model)
    return {"responses": responses(model.ma_rep(12), impact * [1, np.sign(impact[0, 1])], [0])}


def gali_1992():
    model = fit(read("gali-1992"), 4)
    root = cholesky(model.sigma_u)
    lasting = model.long_run_effects()[0] @ root
    supply = lasting / np.linalg.norm(lasting)
    money = null_space([lasting, root[0], inv(root)[:, 2] + inv(root)[:, 3]])[:, 0]
    demand = null_space([lasting, root[0], money])[:, 0]
    spending = null_space([supply, money, demand])[:, 0]
    impact = root @ np.column_stack([supply, money, demand, spending])
    impact *= np.sign([1, -impact[1, 1], impact[1, 2], impact[0, 3]])
    return {"responses": responses(model.ma_rep(12), impact, [0, 1])}


def gali_1999():
    model = fit(read("gali-1999", "1948Q1", "1994Q4"), 4)
    return {"responses": responses(model.ma_rep(12), long_run_triangle(model), [0, 1])}


def king_et_al():
    levels = 100 * read("kpsw-1991").to_numpy()
    beta, changes = np.array([[-1, -1], [1, 0], [0, 1]]), np.diff(levels, axis=0)
    x = np.column_stack([levels[8:-1] @ beta] + [changes[8 - j:-j] for j in range(1, 9)] + [np.ones(len(changes) - 8)])
    b = slope(changes[8:], x).T
    errors = changes[8:] - x @ b.T
    sigma, trend = errors.T @ errors / len(errors), null_space(b[:, :2].T)
    gammas = [-np.eye(3) - b[:, :2] @ beta.T] + np.hsplit(b[:, 2:-1], 8) + [np.zeros((3, 3))]
    weights = ma_rep(np.diff(gammas, axis=0), 200)
    impact = sigma @ trend / np.sqrt(trend.T @ sigma @ trend)
    return {"responses": responses(weights, impact * np.sign((weights[-1] @ impact)[0]))}


def blanchard_perotti():
    """By instrumental variables, as in the study."""
    data = 100 * read("blanchard-perotti-2002")
    rebate = pd.Series(data.index == "1975Q2", dtype=float)
    time = np.linspace(0, 1, len(data))
    model = fit(data, 4, exog=np.column_stack([time, time**2] + [rebate.shift(j, fill_value=0) for j in range(5)]))
    u = model.resid
    tax = u[:, :1] - 2.08 * u[:, 2:]
    spending = u[:, 1:2] - tax @ slope(u[:, 1:2], tax)
    impact = slope(u, np.hstack([tax, spending])).T
    return {"responses": responses(model.ma_rep(12), impact / np.diag(impact) * [5.75, 4.76])}


def stock_watson():
    model = fit(read("stock-watson-2001"), 4)
    root = cholesky(model.sigma_u)
    return {
        "responses": responses(model.ma_rep(12), root / np.diag(root)),
        "shares": model.fevd(12).decomp[:, [0, 3, 7, 11]].transpose(0, 2, 1),
    }


def gertler_karadi():
    """Responses for each point on the one-year rate, by two stages."""
    data = read("gertler-karadi-2015")
    model = fit(data[["gs1", "logcpi", "logip", "ebp"]], 12)
    surprises = sm.add_constant(data.ff4_tc["1991-01":].to_numpy())
    u = model.resid[-len(surprises):]
    first = sm.OLS(u[:, 0], surprises).fit()
    return {"responses": responses(model.ma_rep(12), slope(u, sm.add_constant(first.fittedvalues))[1:].T), "f": first.fvalue}


def mertens_ravn():
    """By the partitioned formulas of the study's appendix, for cuts of one point."""
    data = read("mertens-ravn-2013")
    model = fit(100 * data[["APITR", "ACITR", "PITB", "CITB", "GOV", "RGDP", "DEBT"]], 4)
    moments = data[["m_PI", "m_CI"]].to_numpy()[4:].T @ model.resid
    zeta = (inv(moments[:, :2]) @ moments[:, 2:]).T
    s11, s21, s22 = model.sigma_u[:2, :2], model.sigma_u[2:, :2], model.sigma_u[2:, 2:]
    z = zeta @ s11 @ zeta.T - s21 @ zeta.T - zeta @ s21.T + s22
    b12b12 = (s21 - zeta @ s11).T @ inv(z) @ (s21 - zeta @ s11)
    b22b22 = s22 + zeta @ (b12b12 - s11) @ zeta.T
    eta = (b12b12 @ zeta.T + (s21 - zeta @ s11).T) @ inv(b22b22)
    feedback = np.eye(2) - eta @ zeta
    own = inv(feedback) @ cholesky(feedback @ (s11 - b12b12) @ feedback.T)
    return {"responses": responses(model.ma_rep(12), np.vstack([own, zeta @ own]) / -np.diag(own))}


STUDIES = {
    "kilian-2009": kilian, "kilian-murphy-2012": kilian_murphy, "blanchard-quah-1989": blanchard_quah,
    "gali-1992": gali_1992, "gali-1999": gali_1999, "king-et-al-1991": king_et_al,
    "blanchard-perotti-2002": blanchard_perotti, "stock-watson-2001": stock_watson,
    "gertler-karadi-2015": gertler_karadi, "mertens-ravn-2013": mertens_ravn, "peersman-2005": peersman,
}
lines = [
    f'  "{name}": ' + json.dumps({key: np.round(value, 10).tolist() for key, value in study().items()})
    for name, study in STUDIES.items()
]
print("{\n" + ",\n".join(lines) + "\n}")
