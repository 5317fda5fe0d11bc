"""Runs the 17 test beams, and rewrites the results and plots of docs/validation.md."""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from tested_beams import (
    AT_HALF,
    AT_PEAK,
    BLAST,
    MEASURED,
    PEAK,
    QUANTITIES,
    REINFORCED,
    STATIC,
    STIFFNESS,
    half_peak_hits,
    mean_and_cov,
    predict,
)

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE, IMAGES = DOCS / "validation.md", DOCS / "images"
BEGIN, END = "<!-- results: written by write_validation.py -->\n", "<!-- end of results -->\n"
TITLES = {
    STIFFNESS: "Stiffness, N/mm",
    PEAK: "Peak, kN",
    AT_PEAK: "Deflection at peak, mm",
    AT_HALF: "Deflection at half peak, mm",
}
# Section 6.4 of the thesis, for the constant bridging factor: mean and COV, static and then blast.
THESIS = {PEAK: ("0.99, 0.07", "0.92, 0.08"), AT_PEAK: ("1.04, 0.10", "1.01, 0.10")}


def table(heads, rows):
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (heads, ["---"] * len(heads), *rows))


def aims(predicted):
    mean, cov = mean_and_cov(predicted, PEAK, STATIC)
    blast, _ = mean_and_cov(predicted, PEAK, BLAST)
    hits = half_peak_hits(predicted)
    rows = [
        ("Static peak: mean within 5%", f"{mean:.3f}", abs(mean - 1) <= 0.05),
        ("Static peak: COV at most 0.08", f"{cov:.3f}", cov <= 0.08),
        ("Blast resistance: mean within 8%", f"{blast:.3f}", abs(blast - 1) <= 0.08),
        ("Deflection at half peak: within a factor of 1.5 on 12 of 16", f"{hits} of 16", hits >= 12),
    ]
    return table(
        ["Aim", "Result", ""], [(aim, result, "met" if met else "**missed**") for aim, result, met in rows]
    )


def statistics(predicted, perfect):
    rows = []
    for index, (name, group) in enumerate((("Static", STATIC), ("Blast", BLAST))):
        for quantity in (STIFFNESS, PEAK, AT_PEAK):
            ours = [
                "{:.2f}, {:.2f}".format(*mean_and_cov(model, quantity, group))
                for model in (predicted, perfect)
            ]
            rows.append([name, TITLES[quantity].split(",")[0], *ours, THESIS.get(quantity, ("", ""))[index]])
    times = [
        "{:.2f}, {:.2f}".format(*mean_and_cov(model, "time_at_peak_ms", BLAST))
        for model in (predicted, perfect)
    ]
    rows.append(["Blast", "Time at peak", *times, ""])
    hits = [f"{half_peak_hits(model)} of 16" for model in (predicted, perfect)]
    rows.append(["Both", "Deflection at half peak within a factor of 1.5", *hits, ""])
    return table(["Tests", "Quantity", "lamella", "lamella, perfect bond", "Gharaibeh's model"], rows)


def comparison(predicted, measured, decimals):
    if np.isnan(measured):
        return ""
    if np.isnan(predicted):
        return f"not reached / {measured:.{decimals}f}"
    return f"{predicted:.{decimals}f} / {measured:.{decimals}f} = {predicted / measured:.2f}"


def beams(predicted):
    rows = []
    for name, row in predicted.iterrows():
        cells = [comparison(row[key], MEASURED[key][name], int(key != STIFFNESS)) for key in QUANTITIES]
        slip = f"{row['end_slip_mm']:.1f} / {MEASURED['end_slip_seen'][name]}" if REINFORCED[name] else ""
        rows.append([name, *cells, slip])
    return table(["Beam", *TITLES.values(), "End slip, mm / seen"], rows)


def plot_agreement(predicted):
    figure = Figure(figsize=(12, 3.3), layout="constrained")
    for axes, quantity in zip(figure.subplots(1, 4), QUANTITIES, strict=True):
        band = 1.5 if quantity == AT_HALF else 1.1
        both = [MEASURED[quantity], predicted[quantity]]
        ends = np.array([0.9 * np.nanmin(both), 1.1 * np.nanmax(both)])
        axes.fill_between(ends, ends / band, ends * band, color="0.92", label=f"within a factor of {band}")
        axes.plot(ends, ends, color="0.5", linewidth=0.8)
        for name, group, marker in (("static", ~BLAST, "o"), ("blast", BLAST, "^")):
            axes.plot(MEASURED[quantity][group], predicted[quantity][group], marker, label=name)
        axes.set(title=TITLES[quantity], xlabel="measured", ylabel="predicted", xlim=ends, ylim=ends)
        axes.legend(fontsize="x-small", loc="upper left")
    figure.savefig(IMAGES / "validation-agreement.png", dpi=80)


def plot_curves(curves):
    figure = Figure(figsize=(12, 9), layout="constrained")
    grid = figure.subplots(4, 4, sharex=True, sharey=True)
    for axes, (name, test) in zip(grid.flat, MEASURED[REINFORCED].iterrows(), strict=True):
        axes.plot(*curves[name], linewidth=0.8, label="predicted")
        axes.plot(
            [test[AT_PEAK], test[AT_HALF]],
            [test[PEAK], test[PEAK] / 2],
            "ko",
            label="measured peak and half peak",
        )
        axes.set(title=name, xlim=(0, 300), ylim=(0, 230))
    grid[0, 0].legend(fontsize="small")
    figure.supxlabel("Deflection, mm")
    figure.supylabel("Load or resistance, kN")
    figure.savefig(IMAGES / "validation-curves.png", dpi=80)


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    predicted, curves = predict()
    perfect, _ = predict(lambda name: {"reinforcement.steel.bond": "perfect"} if REINFORCED[name] else {})
    results = (
        f"{aims(predicted)}\nPredicted over measured for the 16 reinforced beams, "
        "as mean and coefficient of variation (COV):\n\n"
        f"{statistics(predicted, perfect)}\nEach beam, predicted / measured:\n\n{beams(predicted)}"
    )
    text = PAGE.read_text(encoding="utf-8")
    PAGE.write_text(text[: text.index(BEGIN)] + BEGIN + results + text[text.index(END) :], encoding="utf-8")
    plot_agreement(predicted)
    plot_curves(curves)
    print(results)
