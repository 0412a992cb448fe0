// An extended Kalman filter. Call clmd_start once; then, in each period, clmd_observe with the
// outputs and clmd_apply with the new input. With clmd_apply alone it simulates the plant.

// The most commands that can be under way at once: over the longest dead time / the period + 2.
#ifndef CLMD_HISTORY
#define CLMD_HISTORY $HISTORY
#endif

typedef double clmd_square[CLMD_STATES][CLMD_STATES];

typedef struct {
  double x[CLMD_STATES]; // The estimate, which you may set,
  clmd_square p;         // and its covariance.
  double arrived[CLMD_INPUTS + 1];
  // The commands under way, and when each was given, with the present as 0.
  int count;
  double times[CLMD_HISTORY], commands[CLMD_HISTORY][CLMD_INPUTS + 1];
} clmd_estimator;

#define CLMD_EACH(i, count) for (int i = 0; i < (count); i++)
#define CLMD_EACH_ENTRY CLMD_EACH(i, CLMD_STATES) CLMD_EACH(j, CLMD_STATES)

// Writes the derivative of a function's outputs by the states, by central differences.
static void clmd_slopes(void (*function)(const double *, const double *, double *), int outputs,
                        const double *x, const double *u, double slopes[][CLMD_STATES]) {
  double at[CLMD_STATES], above[CLMD_STATES + CLMD_OUTPUTS], below[CLMD_STATES + CLMD_OUTPUTS];
  CLMD_EACH(i, CLMD_STATES) at[i] = x[i];
  CLMD_EACH(j, CLMD_STATES) {
    const double step = 1e-5 * clmd_scales[j];
    at[j] = x[j] + step;
    function(at, u, above);
    at[j] = x[j] - step;
    function(at, u, below);
    at[j] = x[j];
    CLMD_EACH(i, outputs) slopes[i][j] = (above[i] - below[i]) / (2 * step);
  }
}

// Replaces b with a b.
static void clmd_multiply(clmd_square a, clmd_square b) {
  clmd_square product = {{0}};
  CLMD_EACH_ENTRY CLMD_EACH(k, CLMD_STATES) product[i][j] += a[i][k] * b[k][j];
  CLMD_EACH_ENTRY b[i][j] = product[i][j];
}

// Replaces p with a p a' + q, for symmetric p and q.
static void clmd_spread(clmd_square a, clmd_square p, clmd_square q) {
  clmd_square half = {{0}}, sum;
  CLMD_EACH_ENTRY CLMD_EACH(k, CLMD_STATES) half[i][j] += p[i][k] * a[j][k];
  clmd_multiply(a, half);
  CLMD_EACH_ENTRY sum[i][j] = (half[i][j] + half[j][i]) / 2 + q[i][j];
  CLMD_EACH_ENTRY p[i][j] = sum[i][j];
}

// Carries a covariance along dx/dt = a x + noise, by a Taylor series over a short step and doubling.
static void clmd_propagate(clmd_square a, double h, clmd_square p) {
  double norm = 0;
  int doublings = 0;
  clmd_square transition, power, added, term;
  CLMD_EACH_ENTRY norm += fabs(a[i][j]) * clmd_scales[j] / clmd_scales[i];
  for (; norm * h > 0.125 && doublings < 64; doublings++) h /= 2;
  CLMD_EACH_ENTRY {
    transition[i][j] = power[i][j] = i == j;
    added[i][j] = term[i][j] = h * clmd_process[i][j];
  }
  for (int k = 1; k <= 10; k++) {
    clmd_multiply(a, power);
    clmd_multiply(a, term);
    CLMD_EACH_ENTRY {
      transition[i][j] += power[i][j] *= h / k;
      if (j >= i) term[i][j] = term[j][i] = h / (k + 1) * (term[i][j] + term[j][i]);
      added[i][j] += term[i][j];
    }
  }
  CLMD_EACH(k, doublings) {
    clmd_spread(transition, added, added);
    clmd_multiply(transition, transition);
  }
  clmd_spread(transition, p, added);
}

static void clmd_runge_kutta(double *x, const double *u, double h) {
  double at[CLMD_STATES], rate[CLMD_STATES], sum[CLMD_STATES] = {0};
  CLMD_EACH(i, CLMD_STATES) at[i] = x[i];
  CLMD_EACH(stage, 4) {
    clmd_dynamics(at, u, rate);
    CLMD_EACH(i, CLMD_STATES) {
      sum[i] += (stage % 3 ? 2 : 1) * rate[i];
      at[i] = x[i] + (stage < 2 ? h / 2 : h) * rate[i];
    }
  }
  CLMD_EACH(i, CLMD_STATES) x[i] += h / 6 * sum[i];
}

// Integrates to 1e-8 of the states' sizes, checking each step against two halves. Returns 0 if it fails.
static int clmd_integrate(double *x, const double *u, double span) {
  double h = span, whole[CLMD_STATES], halves[CLMD_STATES];
  for (int tries = 0; span > 0; tries++) {
    if (tries == 10000) return 0;
    h = fmin(h, span);
    CLMD_EACH(i, CLMD_STATES) whole[i] = halves[i] = x[i];
    clmd_runge_kutta(whole, u, h);
    CLMD_EACH(k, 2) clmd_runge_kutta(halves, u, h / 2);
    double error = 0;
    CLMD_EACH(i, CLMD_STATES) error += fabs(halves[i] - whole[i]) / (15e-8 * (clmd_scales[i] + fabs(x[i])));
    if (error <= 1) {
      CLMD_EACH(i, CLMD_STATES) x[i] = halves[i] + (halves[i] - whole[i]) / 15;
      span -= h;
    }
    h *= error < 1e5 ? 0.9 * pow(error + 1e-3, -0.2) : 0.1;
  }
  return 1;
}

// Writes the input that arrives at time t. The first command also stands for all earlier time.
static void clmd_arriving(const clmd_estimator *e, double t, double *u) {
  CLMD_EACH(j, CLMD_INPUTS) {
    int k = e->count - 1;
    while (k > 0 && e->times[k] + clmd_delays[j] > t) k--;
    u[j] = e->commands[k][j];
  }
}

// Starts from the mean and covariance of the states in the data, under their mean input.
void clmd_start(clmd_estimator *e) {
  CLMD_EACH(i, CLMD_STATES) e->x[i] = clmd_mean_state[i];
  CLMD_EACH_ENTRY e->p[i][j] = clmd_covariance[i][j];
  CLMD_EACH(j, CLMD_INPUTS) e->arrived[j] = clmd_mean_input[j];
  e->count = 0;
}

// Takes in the outputs, read just before the next input is applied. NaN is one that was not measured.
void clmd_observe(clmd_estimator *e, const double *y) {
  double c[CLMD_OUTPUTS][CLMD_STATES], innovation[CLMD_OUTPUTS];
  double r[CLMD_OUTPUTS][CLMD_OUTPUTS], s[CLMD_OUTPUTS][CLMD_OUTPUTS];
  double gain[CLMD_OUTPUTS][CLMD_STATES] = {{0}}; // Transposed.
  clmd_slopes(clmd_output, CLMD_OUTPUTS, e->x, e->arrived, c);
  clmd_output(e->x, e->arrived, innovation);
  CLMD_EACH(a, CLMD_OUTPUTS) {
    innovation[a] = isnan(y[a]) ? 0 : y[a] - innovation[a];
    if (clmd_turns[a] > 0) innovation[a] = remainder(innovation[a], clmd_turns[a]);
    if (isnan(y[a])) CLMD_EACH(i, CLMD_STATES) c[a][i] = 0;
    CLMD_EACH_ENTRY gain[a][j] += c[a][i] * e->p[i][j];
  }
  CLMD_EACH(a, CLMD_OUTPUTS) CLMD_EACH(b, CLMD_OUTPUTS) {
    s[a][b] = r[a][b] = isnan(y[a]) || isnan(y[b]) ? a == b : clmd_sensors[a][b];
    CLMD_EACH(i, CLMD_STATES) s[a][b] += gain[a][i] * c[b][i];
  }
  // Gauss-Jordan elimination, which needs no pivots since s is positive definite.
  CLMD_EACH(a, CLMD_OUTPUTS) CLMD_EACH(b, CLMD_OUTPUTS) {
    const double share = a == b ? 0 : s[b][a] / s[a][a];
    CLMD_EACH(k, CLMD_OUTPUTS) s[b][k] -= share * s[a][k];
    CLMD_EACH(i, CLMD_STATES) gain[b][i] -= share * gain[a][i];
  }
  CLMD_EACH(a, CLMD_OUTPUTS) CLMD_EACH(i, CLMD_STATES) {
    gain[a][i] /= s[a][a];
    e->x[i] += gain[a][i] * innovation[a];
  }
  // Joseph's form stays positive definite under rounding.
  clmd_square kept, added = {{0}};
  CLMD_EACH_ENTRY {
    kept[i][j] = i == j;
    CLMD_EACH(a, CLMD_OUTPUTS) {
      kept[i][j] -= gain[a][i] * c[a][j];
      CLMD_EACH(b, CLMD_OUTPUTS) added[i][j] += gain[a][i] * r[a][b] * gain[b][j];
    }
  }
  clmd_spread(kept, e->p, added);
}

// Moves ahead in time while u is commanded, which acts after its dead time. Returns 0, or else
// changes nothing and returns 1 if the duration is not positive and finite, 2 if CLMD_HISTORY is too
// small, or 3 if the estimate diverges.
int clmd_apply(clmd_estimator *e, const double *u, double duration) {
  if (!(duration > 0 && isfinite(duration))) return 1;
  if (e->count == CLMD_HISTORY) return 2;
  double x[CLMD_STATES], v[CLMD_INPUTS + 1] = {0}, memory = 0;
  const double instant = 1e-9 * duration;
  e->times[e->count] = 0;
  CLMD_EACH(j, CLMD_INPUTS) e->commands[e->count][j] = u[j];
  e->count++;
  CLMD_EACH(i, CLMD_STATES) x[i] = e->x[i];
  for (double t = 0, next; t < duration; t = next) {
    next = duration;
    CLMD_EACH(k, e->count) CLMD_EACH(j, CLMD_INPUTS) {
      const double arrival = e->times[k] + clmd_delays[j];
      if (arrival > t + instant && arrival < next - instant) next = arrival;
    }
    clmd_arriving(e, (t + next) / 2, v);
    if (!clmd_integrate(x, v, next - t)) {
      e->count--;
      return 3;
    }
  }
  CLMD_EACH(j, CLMD_INPUTS) e->arrived[j] = v[j];
  clmd_square a;
  clmd_arriving(e, instant, v);
  clmd_slopes(clmd_dynamics, CLMD_STATES, e->x, v, a);
  clmd_propagate(a, duration, e->p);
  CLMD_EACH(i, CLMD_STATES) e->x[i] = x[i];
  int spent = 0;
  CLMD_EACH(j, CLMD_INPUTS) memory = fmax(memory, clmd_delays[j]);
  while (spent + 1 < e->count && e->times[spent + 1] + memory < duration) spent++;
  e->count -= spent;
  CLMD_EACH(k, e->count) {
    e->times[k] = e->times[k + spent] - duration;
    CLMD_EACH(j, CLMD_INPUTS) e->commands[k][j] = e->commands[k + spent][j];
  }
  return 0;
}
