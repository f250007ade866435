#pragma once

#include <map>
#include <string>

#include "colonies/core/deadline.hpp"
#include "io/problem_kind.hpp"
#include "src/cli/input_changes.hpp"
#include "src/islands/world.hpp"

namespace atta {

struct SolveRequest {
  std::string input;
  std::string config;
  std::map<std::string, std::string> flags;  ///< by Option::name
  InputChanges changes;
};

/// Collective. Prints its own errors, and returns the exit status on every rank.
int solve(const World& world, const SolveRequest& request, Stopwatch watch);

struct StudyRequest {
  std::string file;
  std::map<std::string, std::string> flags;
  std::string shard = "0/1";
  bool dry_run = false;
};

/// Likewise.
int sweep(const World& world, const StudyRequest& request);
int plan(const World& world, const StudyRequest& request, Stopwatch watch);
int design(const World& world, const StudyRequest& request, Stopwatch watch);

// The other commands run on one rank. They return the exit status, or throw.

struct InputRequest {
  std::string path;
  std::string problem;
  std::string keys;
  std::string ignore;
  std::string format;
  std::string capacity;
  std::string sourcing;
  InputChanges changes;
  bool strict = false;
};

struct CheckRequest {
  InputRequest input;
  std::string result;
  bool json = false;
};
int check(const CheckRequest& request);

struct MergeRequest {
  std::vector<std::string> shards;
  std::string study;  ///< empty for the one that the shards name
  std::string out;
  bool partial = false;
  bool overwrite = false;
  bool json = false;
};
int merge(const World& world, const MergeRequest& request);

struct GenerateRequest {
  const io::ProblemKind* kind = nullptr;
  io::Recipe recipe;
  std::string seed = "1";
  std::string out;
  bool overwrite = false;
};
int generate(const GenerateRequest& request);

struct ExportRequest {
  InputRequest input;
  std::string out;
  std::string spend;
  bool overwrite = false;
};
int export_model(const ExportRequest& request);

/// For one problem, or for all if the name is empty.
int list_tables(const std::string& problem);

int info(const World& world, bool json);

/// Prints the failure on the root, and returns its status.
int report(const World& world, const Failure& failure);

}  // namespace atta
