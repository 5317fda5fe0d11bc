"""Reference values for the shipped cases, derived without lamella, in N and mm. Run it to print them."""

from functools import cache

import numpy as np
from plated_beam import DEPTH, LEVER, PLATE_END, PLATE_STIFFNESS, PLATE_WIDTH, SPAN, THICKNESS, WIDTH, Theory
from scipy.integrate import cumulative_trapezoid, solve_bvp, trapezoid
from scipy.linalg import solve_banded
from scipy.optimize import brentq


def nsm_section(curvature):
    """The moment and the soffit's strain in bench-static and nsm-15m-static, by 1895 layers."""
    heights = (np.arange(1895) + 0.5) / 10
    areas = np.where(heights < 25, 136 - 2 * 22, 136) / 10
    crushing = 41.9 / 13435

    def resultants(soffit):
        strain = soffit - curvature * heights
        timber = areas * 13435 * np.where(strain > -crushing, strain, -crushing - 0.1 * (strain + crushing))
        bars = 400 * min(186130 * (soffit - curvature * 12.5), 403)
        return timber.sum() + bars, -(timber @ heights + bars * 12.5)

    soffit = brentq(lambda strain: resultants(strain)[0], 40 * curvature, 150 * curvature, xtol=1e-15)
    return resultants(soffit)[1], soffit


@cache
def nsm_curve(tensile_strength):
    """Loads at the third points and deflections at mid-span, with perfect bond, up to rupture."""
    span, third, shear_stiffness = 2235, 745, 5 / 6 * 819 * 136 * 189.5
    last = brentq(
        lambda curvature: 13435 * nsm_section(curvature)[1] - tensile_strength, 1e-6, 8e-5, xtol=1e-15
    )
    curvatures = np.linspace(0, last, 401)
    moments = np.array([0, *(nsm_section(curvature)[0] for curvature in curvatures[1:])])
    # Virtual work. Along a shear span x is in proportion to the moment.
    steps = np.diff(moments)
    means = (curvatures[1:] + curvatures[:-1]) * (moments[1:] + moments[:-1]) / 4 + np.diff(
        curvatures
    ) * steps / 12
    shear_span = np.cumsum(means * steps) * (third / moments[1:]) ** 2
    bending = shear_span + curvatures[1:] * (span**2 / 4 - third**2) / 2
    return 2 * moments[1:] / third, bending + moments[1:] / shear_stiffness


@cache
def plate_on_springs():
    """End shear, end peel and mid-span force of plate-end-stresses: two Timoshenko beams, by collocation."""
    theory, shear_bed, peel_bed, reaction = Theory(), 500, 1500, 15e3
    own = PLATE_STIFFNESS * THICKNESS**2 / 12
    bending = np.array([theory.separate_bending - own, own])
    shear = 5 / 6 * np.array([theory.G * WIDTH * DEPTH, 5000 * PLATE_WIDTH * THICKNESS])
    axial = 1 / PLATE_STIFFNESS + 1 / (theory.E * WIDTH * DEPTH)
    to_glue = (np.array([DEPTH, THICKNESS]) + 1) / 2

    def slopes(state, whole_moment, whole_shear):
        force, moment, shear_force, slip, opening, twist = state
        curvatures = np.array([whole_moment - moment - force * LEVER, moment]) / bending[:, None]
        flow = PLATE_WIDTH * shear_bed * slip
        return np.array(
            [
                flow,
                shear_force - flow * to_glue[1],
                PLATE_WIDTH * peel_bed * opening,
                axial * force - to_glue @ curvatures,
                twist + shear_force / shear[1] - (whole_shear - shear_force) / shear[0],
                curvatures[0] - curvatures[1],
            ]
        )

    # The lengths on either side of the load are solved together, each mapped onto 0 to 1.
    outer, inner = SPAN / 3 - PLATE_END, SPAN / 6

    def both(share, state):
        left = slopes(state[:6], reaction * (PLATE_END + outer * share), reaction)
        return np.vstack([outer * left, inner * slopes(state[6:], reaction * SPAN / 3, 0)])

    def conditions(start, end):
        return np.concatenate([start[:3], end[:6] - start[6:], end[[8, 9, 11]]])

    shares = (1 - np.cos(np.linspace(0, np.pi, 400))) / 2
    solution = solve_bvp(both, conditions, shares, np.zeros((12, shares.size)), tol=1e-3, max_nodes=20000)
    assert solution.success
    return shear_bed * solution.y[3, 0], peel_bed * solution.y[4, 0], solution.y[6, -1]


def end_shear_without_peel(load):
    """Of that plate, in closed form, for loads far from its end."""
    theory = Theory()
    return theory.end_shear(theory.force_for_moment(load / 2 * (PLATE_END + 1 / theory.decay)))


@cache
def debonding_curve(strength, energy):
    """Loads and deflections of that beam with a bilinear bond and no peel, as both ends let go alike.

    The slip obeys s'' = c b tau(s) - P m' lever / EI, where m is the moment of a unit load. It is solved by
    finite differences for the load P that gives each end slip.
    """
    theory = Theory()
    x, cell = np.linspace(PLATE_END, SPAN / 2, 4401, retstep=True)
    onset, failure = strength / theory.bond_stiffness, 2 * energy / strength
    per_moment, per_stress = (LEVER / theory.separate_bending, theory.flexibility * PLATE_WIDTH * cell**2)
    # Each node balances the length nearest to it. The last, at mid-span, does not slip.
    weights = np.r_[0.5, np.ones(x.size - 2)]
    drive = per_moment * cell * np.diff(np.minimum(x[:-1] + cell / 2, SPAN / 3) / 2, prepend=0)
    slip, loads, deflections = np.zeros(x.size - 1), [], []
    for end_slip in np.geomspace(onset / 2, 8 * failure, 500):
        for _ in range(50):
            # The law is straight on each of its three branches, so the answer is exact once none changes.
            branch = np.digitize(slip, [onset, failure])
            falling = strength / (failure - onset)
            slope = np.array([theory.bond_stiffness, -falling, 0])[branch]
            offset = np.array([0, falling * failure, 0])[branch]
            bands = np.array([-np.ones(slip.size), weights * (2 + per_stress * slope), -np.ones(slip.size)])
            sides = np.column_stack([drive, -weights * per_stress * offset])
            per_load, rest = solve_banded((1, 1), bands, sides).T
            load = (end_slip - rest[0]) / per_load[0]
            slip = load * per_load + rest
            if (np.digitize(slip, [onset, failure]) == branch).all():
                break
        else:
            raise ArithmeticError(f"no equilibrium at an end slip of {end_slip} mm")
        force = PLATE_WIDTH * cumulative_trapezoid(np.r_[offset + slope * slip, 0], x, initial=0)
        in_shear = load * SPAN / (5 * theory.G * WIDTH * DEPTH)
        bending = 23 * SPAN**3 / 1296 * load - LEVER * trapezoid(force * x, x)
        loads.append(load)
        deflections.append(bending / theory.separate_bending + in_shear)
    return np.array(loads), np.array(deflections)


def snap_back_loads(loads, deflections, at):
    """Between the first peak and the least deflection after it."""
    peak = np.argmax(np.diff(loads) < 0)
    turn = peak + np.argmin(deflections[peak:])
    return np.interp(at, deflections[turn:peak:-1], loads[turn:peak:-1])


if __name__ == "__main__":
    loads, deflections = nsm_curve(64)
    print("bench-static, loads at 10, 20 and 30 mm:", np.interp([10, 20, 30], deflections, loads))
    loads, deflections = nsm_curve(1.3 * 49.2)
    print(
        "nsm-15m-static, stiffness, peak, deflection:", loads[0] / deflections[0], loads[-1], deflections[-1]
    )
    print("plate-end-stresses, shear, peel, force:", *plate_on_springs())
    print("without peel, shear:", end_shear_without_peel(30e3))
    loads, deflections = debonding_curve(6, 0.5)
    print("bilinear, peak and deflection:", loads.max(), deflections[loads.argmax()])
    print("on the snap-back at 36.1 and 27 mm:", snap_back_loads(loads, deflections, [36.1, 27]))
