#include "formats/feflow/schema/statements.hpp"

namespace gwio::feflow {
namespace {

enum class SolverFamily { conjugate_gradient, multigrid, orthomin, gmres, flexible_gmres, plain };

SolverFamily family_of(NonsymmetricMethod method) {
  switch (method) {
    case NonsymmetricMethod::orthomin: return SolverFamily::orthomin;
    case NonsymmetricMethod::gmres: return SolverFamily::gmres;
    case NonsymmetricMethod::samg: return SolverFamily::multigrid;
    case NonsymmetricMethod::fgmres: return SolverFamily::flexible_gmres;
    default: return SolverFamily::plain;
  }
}

void describe_multigrid(Row& row, const Cell& termination, SolverOptions::Multigrid& multigrid) {
  row.line(",", {termination,
                 {"cycling", multigrid.cycling},
                 {"control", multigrid.control},
                 {"quiet", multigrid.quiet},
                 {"coarsening", multigrid.coarsening},
                 {"well posed", multigrid.well_posed},
                 {"control set", multigrid.control_set},
                 {"fast", multigrid.fast},
                 {"most cycles", multigrid.most_cycles},
                 {"most iterations", multigrid.most_iterations}});
}

void describe_solver_options(Row& row, SolverOptions& solver, SolverFamily family) {
  solver.customised = row.more(Reach::statement, solver.customised);
  if (!solver.customised) return;
  const Cell termination{"termination", solver.termination, short_real};
  const Cell restart{"restart", solver.restart};
  switch (family) {
    case SolverFamily::multigrid: return describe_multigrid(row, termination, solver.multigrid);
    case SolverFamily::conjugate_gradient:
      row.line(",", {{"preconditioner", solver.preconditioner}, termination});
      break;
    case SolverFamily::orthomin: row.line(",", {restart, termination}); break;
    case SolverFamily::plain: row.line(",", {termination}); break;
    default: row.line(",", {restart, {"tolerance", solver.tolerance, short_real}, termination});
  }
  row.array("most iterations", solver.most_iterations, {}, ",");
  row.end_line();
  if (family != SolverFamily::flexible_gmres) return;
  SolverOptions::Factorisation& factors = solver.factorisation;
  row.line(",", {{"fill", factors.fill},
                 {"fill tolerance", factors.tolerance, short_real},
                 {"small diagonal", factors.small_diagonal, short_real},
                 {"substitute diagonal", factors.substitute_diagonal, short_real}});
}

}  // namespace

void describe_symmetric_solver(Row& row, Solver<SymmetricMethod>& solver) {
  row.line("", {{"method", solver.method}});
  describe_solver_options(row, solver,
                          solver.method == SymmetricMethod::samg
                              ? SolverFamily::multigrid
                              : SolverFamily::conjugate_gradient);
}

void describe_nonsymmetric_solver(Row& row, Solver<NonsymmetricMethod>& solver) {
  row.line("", {{"method", solver.method}});
  describe_solver_options(row, solver, family_of(solver.method));
}

}  // namespace gwio::feflow
