"""Gause model 1 by the method of steps."""
import sys

import numpy as np
from scipy.integrate import solve_ivp

TAU, END = 0.7, 1500


def rates(t, state, past):
    x, y = state
    eaten = x / (10 + x)
    return [2 * x * (1 - past(t - TAU)[0] / 40) - y * eaten - 10, 3 * y * (eaten - 2 / 3)]


times = np.arange(END * 10 + 1) / 10
state, past, rows = [20.0, 16.0], lambda t: [20.0], []
for k in range(int(np.ceil(END / TAU))):
    piece = solve_ivp(rates, (k * TAU, min((k + 1) * TAU, END)), state, "DOP853",
                      dense_output=True, args=(past,), rtol=1e-9, atol=1e-9)
    state, past = piece.y[:, -1], piece.sol
    wanted = times[7 * k:7 * k + 7]
    rows.append(np.vstack([wanted, past(wanted)]).T)
np.savetxt(sys.stdout, np.vstack(rows), fmt="%.10g", delimiter=",")
