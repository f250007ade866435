#pragma once

// What people read. Results go to standard output, and all else to standard error.

#include <string>

#include "io/model.hpp"
#include "io/results/baseline.hpp"
#include "io/results/run_record.hpp"
#include "io/text/text_file.hpp"
#include "src/islands/island.hpp"

namespace atta {

/// Throws InputError if standard output does not take the text.
void print_result(const std::string& text);
/// Never fails: a lost log must not cost the run.
void print_note(const std::string& text);
void print_warnings(const io::Warnings& warnings);
/// `quiet` leaves out the notes.
void print_remarks(const io::Remarks& remarks, bool quiet);

/// Rounded for reading.
std::string format_cost(double cost);
std::string format_gap(double cost, double bound);
/// "12 (3.4%)", of the baseline.
std::string format_saving(double cost, double baseline);

/// One aligned line for each value.
std::string format_lines(const io::Attributes& values);
/// "distance 12, culture 3", without the parts that are 0; empty if fewer than two are left.
std::string format_parts(const Evaluation& evaluation);

/// Status, cost, bound and gap, and how the run went. With a model, the solution too.
io::Attributes closing_report(const io::RunSummary& run, const io::Model* model);
io::Attributes comparison_report(const io::Comparison& comparison);

/// On a terminal, one line that is rewritten. In a log, a plain line after a second, and then ever
/// more rarely down to one a minute.
class ProgressDisplay {
 public:
  ProgressDisplay();

  bool is_due(double seconds) const { return seconds >= next_seconds_; }
  void show(double seconds, const std::string& text);
  /// Shows a search's progress if that is due.
  void update(const Progress& progress);
  void clear();

 private:
  bool live_;
  bool drawn_ = false;
  double next_seconds_;
};

}  // namespace atta
