// Every tolerance and limit of the solver (docs/solver.md has the evidence for them). All are ratios or
// counts, so none depends on units.
#pragma once

typedef struct {
  double limit_overshoot; // a state this far past a strength still counts as at it

  struct {
    double tolerance;          // on each residual, of the largest force so far
    double coarse_tolerance;   // the same for a time step, or a step that only takes up play
    double residual_stiffness; // of the elastic stiffness, added to an inelastic tangent so that it inverts
    double divergence;         // growth of the residual at which a search has lost its way
    int nearby_iterations, stable_iterations, downhill_iterations; // for each kind of Search
    int idle_iterations; // with no progress in residual, energy or debonding, after which a search is going
                         // in circles
    double slope_share;  // a line search ends once the energy's slope has fallen to this share
    int line_trials, line_doublings;
    double reach;      // the farthest that a Newton step of a downhill search may move, over the length
    double stiffening; // the factor by which the residual stiffness is raised to keep within that
  } newton;

  // What one static step may hold. The path's `step_size` scales the first three, and shortens the sixth.
  struct {
    double of_reference, of_movement; // of the movement at the elastic limit, or of that so far if more
    double of_separation;             // of a cohesive spring's failure separation
    double off_tangent;               // departure of the load from the tangent's, over the peak load
    double off_tangent_at_peak;       // the same in a step that may cut across the peak
    double crack_overshoot;           // stress past the strength at a growing crack's tip
    double softening;                 // share of strength lost at the commit
    double energy_imbalance;          // over the work so far
  } step;

  struct {
    double overrun;     // a step that exceeds any of the above by this factor is taken again
    double cut;         // factor on a step that did not converge
    double least_scale; // the shortest step, over the longest; it is accepted however much it overruns
    int snap_back_retries, locating_solves;
    double first_jump,
        jump_growth; // the first jump's length over the longest step, and the next over the last
    int jumps;
    double least_release; // share of a break's unbalance, under which letting it go by parts gives up
    double uphill;    // gain of energy, over that stored, at which an equilibrium after a break is refused
    double slack;     // of the largest force so far, the load that counts as none
    double play;      // likewise, the load under which a cracked system is only taking up play
    double play_drag; // the share of their elastic stiffness with which cracked parts resist a step meanwhile
    double cohesive_share; // dissipation in cohesive springs over plastic, from which they steer a step
    double monitor_share;  // of the largest movement, above which the monitor can stand for the whole
  } path;

  // Steps are shares of the usual time step.
  struct {
    double locating_step; // a step this short places a break well enough
    double abrupt_step;   // a step cut shorter than this is crossing a snap, so Newton searches downhill
    double least_step;    // at which it gives up
    double drag;          // relaxation time of the viscosity that keeps a cracked section determinate
    int crack_rounds;     // of a growing crack within one step
  } time;
} SolverOptions;

extern const SolverOptions DEFAULT_SOLVER_OPTIONS;
