# %% [markdown]
# # What Table 8 knows

# %% name="setup" tags=["outside-data"]
from dataclasses import replace

import numpy as np
import pandas as pd

from capelin_lib.papers.capsex_history import SPRINGS, BarentsSea
from capelin_lib.papers.capsex_parameters import shipped_parameters

p = shipped_parameters()
sea = BarentsSea(p)  # the surveys, the catches and the cod

# %% name="seas"
from capelin_lib.papers.capsex_parameters import fitted_under

seas = {
    reading: BarentsSea(replace(p, **fitted_under(reading)), reading)
    for reading in ("low", "central", "high")
}

# %% [markdown]
# ## Recruitment
#
# The paper fits equation {eq}`capsex-recruitment` to its spawning stocks, which it does not print.
# We fit it by least squares to each of ours. We also try the central series without its empty
# springs, and a fixed share of October's maturing stock, which is cruder but never zero.

# %% name="explained"
from capelin_lib.capsex.calibration import fit_recruitment
from capelin_lib.capsex.recruitment import expected_recruits

series = {name: one.year_classes(one.p) for name, one in seas.items()}
classes = series["central"]
series["central, with spawners"] = classes[classes.spawners > 0]
part = 0.4
in_october = pd.Series(sea.winters.maturing.sum(axis=1), SPRINGS)
series[f"{part:.0%} of maturing"] = classes.assign(spawners=part * in_october)


def explained(data, curve):
    """The share of the variance in recruits that a curve accounts for."""
    expected = expected_recruits(data.spawners, data.young, data.older, curve)
    return 1 - np.mean((data.recruits - expected) ** 2) / np.var(data.recruits)


curves = {
    name: fit_recruitment(*data.to_numpy().T, p)
    for name, data in series.items()
}

# %% name="table-recruitment" tags=["hide-input"]
from scipy.optimize import least_squares

from capelin_lib.capsex.calibration import RECRUITMENT
from capelin_lib.report import (
    Computed,
    Holds,
    Paper,
    glue,
    new_figure,
    show_figure,
    show_table,
)

paper = Paper("capsex")
table_8 = shipped_parameters()
names = dict(zip(RECRUITMENT, paper.table("table_08").index, strict=True))
fitted = pd.DataFrame(
    {
        name: {
            printed_name: getattr(curve, field)
            for field, printed_name in names.items()
        }
        | {
            "explained": explained(series[name], curve),
            "by Table 8": explained(series[name], table_8),
        }
        for name, curve in curves.items()
    }
).T.rename_axis("spawners")
show_table(
    fitted,
    "recruitment",
    f"Recruitment fitted to {len(series)} series of spawners, with the share of the variance that "
    "it explains.",
    dict(zip(fitted, [".0f", ".2f", ".2f", ".4f", ".0%", ".0%"], strict=True)),
)

figure, axes = new_figure(height=2.8)
axes.bar(classes.index, classes.recruits, color="0.8", label="survey, at age 2")
for name, style in [("central", "o-"), ("low", "s--")]:
    inputs = series[name].to_numpy().T[:3]
    axes.plot(
        classes.index,
        expected_recruits(*inputs, table_8),
        style,
        label=f"{name} catch",
    )
axes.set(xlabel="Year class", ylabel="Recruits (billions)")
axes.legend()
show_figure(
    figure,
    "year_classes",
    "Recruits in the survey, and as the parameters of Table 8 predict them from our spawners.",
    alt="Both predictions catch the failure of 1983 to 1987. The central one also has false "
    "failures in 1974, 1975 and 1979.",
)

paper.check(
    "table_08",
    Computed(
        fitted.loc["central", list(names.values())].to_frame("estimate"),
        kind="model",
    ),
)


def gain_from_cod(name):
    """Return the share of variance gained by adding young cod to the half-way point."""
    data, curve = series[name], curves[name]
    young_cod = sea.cod.n.xs(3, level="age")[data.index + 3].to_numpy() / 1000

    def residuals(logs):
        p_5, p_6, p_7, half, by_cod = np.exp(logs)
        half = half + p_6 * data.young + p_7 * data.older + by_cod * young_cod
        return p_5 * data.spawners / (half + data.spawners) - data.recruits

    known = [getattr(curve, field) for field in RECRUITMENT]
    limits = np.log(
        [[50, 0.99e-4, 0.99e-4, 0.99e-4, 1e-9], [2000, 100, 0.801, 10, 100]]
    )
    least = min(
        least_squares(residuals, np.log([*known, start]), bounds=limits).cost
        for start in (1e-6, 0.01, 1)
    )
    return (
        1
        - 2 * least / len(data) / np.var(data.recruits)
        - fitted.explained[name]
    )


gains = pd.Series({name: gain_from_cod(name) for name in series})
paper.claims(
    variance_explained=Computed(fitted.explained["central"], kind="model"),
    young_cod_no_help=Holds(
        gains.max() < 0.01,
        f"With each year class of cod counted at age 3, it adds at most {100 * gains.max():.1f} "
        "points in any series. We ask for under 1",
    ),
)
calm = classes.recruits[(classes.older == 0) & (classes.young < 1)]
glue(
    **{
        f"explained_{name.split()[-1]}": f"{fitted.explained[name]:.0%}"
        for name in series
        if name != "high"
    },
    scatter=f"{calm.std():.0f}",
    noise=f"{p.recruitment_noise / 3**0.5:.0f}",
)
assert round(calm.std()) == 83, (
    "year classes away from the herring scatter by 83 billion, as the next page supposes"
)
assert (fitted.P6[list(seas)] < 0.001).all(), (
    "no reading of the catch finds an effect of the 0-group herring"
)

# %% [markdown]
# The ledger takes the central fit. It explains only {glue:text}`explained_central` of the variance,
# since no curve can make recruits from nothing. Without the empty springs the share is
# {glue:text}`explained_spawners`. It is {glue:text}`explained_low` under the low reading, and
# {glue:text}`explained_maturing` with the cruder spawners. So the paper's two thirds is within
# reach.
#
# Its parameters are another matter. No series gives Table 8, and all three hindcasts find no effect
# of the 0-group herring. Only the herring of 1983 left older fish in these years, and that one
# event has to fix two of the four numbers. The simulations use Table 8 as printed.
#
# The paper also says that young cod explain nothing more. We lack its index of them, but the same
# year classes counted at age 3 add nothing either.
#
# One more number matters on the next page. Away from the herring, real year classes scatter with a
# standard deviation of {glue:text}`scatter` billion. Our reading of the paper's noise gives
# {glue:text}`noise`.
