class ClmdEstimator:
    """An extended Kalman filter, with the estimate x, which you may set, and its covariance p.

    In each period, observe the outputs and then apply the new input. With apply alone it simulates
    the plant. It starts from the mean and covariance of the states in the data.
    """

    def __init__(self):
        self.x = _MEAN_STATE.copy()
        self.p = _COVARIANCE.copy()
        self._arrived = _MEAN_INPUT
        # The commands under way, and when each was given, with the present as 0.
        self._times = np.zeros(0)
        self._commands = np.zeros((0, CLMD_DELAYS.size))

    def observe(self, y):
        """Takes in the outputs, read just before the next input is applied. NaN was not measured."""
        x = np.asarray(self.x, dtype=float)
        innovation = np.asarray(y, dtype=float).reshape(_TURNS.size) - clmd_output(x, self._arrived)
        angle = _TURNS > 0
        innovation[angle] -= _TURNS[angle] * np.round(innovation[angle] / _TURNS[angle])
        seen = ~np.isnan(innovation)
        c = _slopes(clmd_output, x, self._arrived)[seen]
        r = _SENSORS[np.ix_(seen, seen)]
        gain = np.linalg.solve(c @ self.p @ c.T + r, c @ self.p).T
        # Joseph's form stays positive definite under rounding.
        self.p = _spread(np.eye(x.size) - gain @ c, self.p, gain @ r @ gain.T)
        self.x = x + gain @ innovation[seen]
        return self.x

    def apply(self, u, duration):
        """Moves ahead in time while u is commanded, which acts after its dead time."""
        if not 0 < duration < np.inf:
            raise ValueError("the duration must be positive and finite")
        times = np.append(self._times, 0.0)
        commands = np.vstack([self._commands, np.reshape(u, (1, CLMD_DELAYS.size))])
        arrivals = times[:, None] + CLMD_DELAYS

        def arriving(t):
            # The first command also stands for all earlier time.
            return commands[np.sum(arrivals[1:] <= t, axis=0), np.arange(CLMD_DELAYS.size)]

        instant = 1e-9 * duration
        inside = arrivals[(arrivals > instant) & (arrivals < duration - instant)]
        edges = np.unique(np.append(inside, [0, duration]))
        x = start = np.asarray(self.x, dtype=float)
        for t, end in zip(edges, edges[1:]):
            v = arriving((t + end) / 2)
            x = _integrate(x, v, end - t)
        self.p = _propagate(_slopes(clmd_dynamics, start, arriving(instant)), duration, self.p)
        self.x, self._arrived = x, v
        spent = np.sum(times[1:] + CLMD_DELAYS.max(initial=0) < duration)
        self._times, self._commands = times[spent:] - duration, commands[spent:]


def _slopes(function, x, u):
    """The derivative by the states, by central differences."""
    steps = np.diag(1e-5 * _SCALES)
    return np.column_stack([(function(x + d, u) - function(x - d, u)) / (2 * d.sum()) for d in steps])


def _spread(a, p, q):
    p = a @ p @ a.T
    return (p + p.T) / 2 + q


def _propagate(a, h, p):
    """Carries a covariance along dx/dt = a x + noise, by a Taylor series and doubling."""
    norm = np.sum(np.abs(a) * _SCALES / _SCALES[:, None])
    doublings = max(0, int(np.frexp(norm * h / 0.125)[1]))
    h = h / 2.0**doublings
    transition = power = np.eye(len(a))
    added = term = h * _PROCESS
    for k in range(1, 11):
        power = h / k * a @ power
        term = h / (k + 1) * (a @ term + term @ a.T)
        transition, added = transition + power, added + term
    for _ in range(doublings):
        transition, added = transition @ transition, _spread(transition, added, added)
    return _spread(transition, p, added)


def _runge_kutta(x, u, h):
    a = clmd_dynamics(x, u)
    b = clmd_dynamics(x + h / 2 * a, u)
    c = clmd_dynamics(x + h / 2 * b, u)
    return x + h / 6 * (a + 2 * b + 2 * c + clmd_dynamics(x + h * c, u))


def _integrate(x, u, span):
    """Integrates to 1e-8 of the states' sizes, checking each step against two halves."""
    h = span
    for _ in range(10000):
        h = min(h, span)
        halves = _runge_kutta(_runge_kutta(x, u, h / 2), u, h / 2)
        correction = (halves - _runge_kutta(x, u, h)) / 15
        error = np.sum(np.abs(correction) / (1e-8 * (_SCALES + np.abs(x))))
        if error <= 1:
            x, span = halves + correction, span - h
            if span <= 0:
                return x
        h *= 0.9 * (error + 1e-3) ** -0.2 if error < 1e5 else 0.1
    raise ArithmeticError("the state estimate diverges")
