"""The orbit diagram of ../orbit, vectorised over the step size."""
import numpy as np

h = np.linspace(2, 3, 2000)
u, v, kept = np.full_like(h, 0.6), np.full_like(h, 0.5), []
for n in range(1, 10_001):
    eaten = u * v / (u + v)
    u, v = u + h * (u * (1 - u) - eaten - 0.1 * u), v + h * (0.4 * eaten - 0.45 * v)
    if n % 16 == 0:
        v[np.abs(v) < 1e-200] = 0
    if n > 10_000 - 128:
        kept.append(u)
print(np.array(kept)[:, h < 2.8].mean())
