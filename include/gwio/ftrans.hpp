#pragma once

#include <gwio/io.hpp>
#include <gwio/native.hpp>

#include <optional>
#include <string>
#include <vector>

namespace gwio::ftrans {

/// `gwio::read` for FTRANS's decks and outputs alone. It needs only the target `gwio::ftrans`.
/// Throws UnsupportedError for a file of another family, and otherwise what `gwio::read` throws.
template <class = YieldsToGeneral>
GWIO_API Model read(const std::filesystem::path& path, const ReadOptions& options = {});

/// `gwio::write` for the same formats. The model may have come from any family.
template <class = YieldsToGeneral>
GWIO_API Report write(const Model& model, const std::filesystem::path& path,
                      const WriteOptions& options = {});

/// The keys of an FTRANS control file that the Model has no place for, by their names there.
/// Numbers mean what FTRANS's manual says, and `write` refuses one that it does not list.
/// A key without a value is not written.
struct GWIO_API Settings : NativePart {
  // [Run]
  std::optional<std::string> log_file{};
  std::optional<int> screen_verbosity{};
  std::optional<int> log_verbosity{};

  // [Solver]
  std::optional<int> solver{};
  std::optional<int> solver_method{};
  std::optional<double> solver_accuracy{};
  std::optional<int> solver_max_iter{};
  std::optional<int> preconditioning{};
  std::optional<double> precond_accur{};
  std::optional<bool> save_matrix{};

  // [Output]
  std::optional<bool> running_results{};
  std::optional<bool> final_results{};
  std::optional<int> output_digits{};
  std::optional<std::string> output_file{};
  std::optional<std::string> output_file_a_post{};
  std::optional<std::string> output_file_immob{};
  std::optional<bool> pos_file{};

  // [Parameters]
  std::optional<bool> nonlinear{};
  std::optional<double> prec_lin{};
  std::optional<int> max_iter_lin{};
  std::optional<int> lin_error_norm{};
  std::optional<bool> mim_coupled{};

  // [Particular]
  std::optional<int> type_of_linearization{};
  std::optional<bool> lu_fact_only_first{};
  std::optional<int> gmres_restart_iter{};
  std::optional<int> fv_mixed_form{};
  std::optional<int> mixed_type{};
  std::optional<int> mixed_conv_type{};
  std::optional<double> mixed_upstr_weigh_par{};
  std::optional<bool> mixed_column_ordering{};
  std::optional<int> mixed_alg_cond{};
  std::optional<bool> mixed_alg_cond_cnd_nb{};
  std::optional<bool> mixed_min_term{};
  std::optional<int> fv_fe_sources{};
  std::optional<int> nc_alg_cond{};
  std::optional<bool> p_lap_newton{};
  std::optional<bool> inexact_newton{};
  std::optional<int> postprocessing{};
  std::optional<int> a_posteriori_err_est{};

  /// A key that is unknown or not in force; without a key, a comment.
  struct Line {
    std::string section{};
    std::string key{};
    std::string value{};
  };
  std::vector<Line> other_lines{};

  std::unique_ptr<NativePart> clone() const override;
  void list(PropertySink& sink) const override;
  void report_dropped(Report& report) const override;
};

}  // namespace gwio::ftrans
