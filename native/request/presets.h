// Made from lib/partition/presets.ts by `npm run generate`. Do not edit.
// clang-format off
#pragma once

#include "ordering/dissection.h"

namespace kerf::request {

inline constexpr const char* kVersion = "0.1.0";
inline constexpr const char* kPresetNames[] = {"fast", "default", "quality", "highest_quality", "large_k", "deterministic", "deterministic_quality"};
inline constexpr int kDefaultPreset = 1;
inline constexpr int kLargeK = 512;
inline constexpr int kTiny = 2048;

inline constexpr Settings kSettings0 = {Scheme::kDirect, 1, 0, 0, {.coarsening = {.vertices_per_part = 50, .coarsest_shrink = 128, .most_shrink = 4},
    .sparsification = {.entry_share = 0.62}, .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.patience = 3, .tolerance = 0.01, .work = 6}, .fm = {.rounds = 1, .seeds = 12, .seed_loss = 0.4, .work = 8}}};
inline constexpr Settings kSettings1 = {Scheme::kDirect, 1, 0, 0, {.coarsening = {.vertices_per_part = 50, .most_shrink = 4},
    .initial = {.most_attempts = 1, .least_attempts = 1, .coarsest_size = 32, .portfolio_tries = 2, .fm_passes = 2},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.patience = 2, .tolerance = 0.01, .work = 6}, .fm = {.rounds = 0, .seeds = 12, .work = 8}}};
inline constexpr Settings kSettings2 = {Scheme::kDeep, 1, 0, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 128, .most_shrink = 4},
    .sparsification = {.entry_share = 0.62}, .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.patience = 3, .tolerance = 0.01, .work = 6}, .fm = {.rounds = 1, .seeds = 12, .seed_loss = 0.4, .work = 8}}};
inline constexpr Settings kSettings3 = {Scheme::kDirect, 1, 0, 0, {.coarsening = {.vertices_per_part = 80, .coarsest_shrink = 64, .most_shrink = 4},
    .initial = {.most_attempts = 8, .least_attempts = 3}, .refinement = {.level_growth = 1.4, .gain_per_pass = 0.0001, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.temperature = 0.35, .patience = 3, .tolerance = 0.004, .work = 6},
    .fm = {.rounds = 2, .seeds = 12, .work = 24}}};
inline constexpr Settings kSettings4 = {Scheme::kDeep, 1, 0, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 64, .most_shrink = 4},
    .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.0001, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.temperature = 0.35, .patience = 3, .tolerance = 0.004, .work = 6},
    .fm = {.rounds = 2, .seeds = 12, .work = 24}}};
inline constexpr Settings kSettings5 = {Scheme::kDirect, 2, 0, 0, {.jet = {.coarse_temperature = 0.75}}};
inline constexpr Settings kSettings6 = {Scheme::kDeep, 1, 0, 0, {.coarsening = {.vertices_per_part = 40},
    .initial = {.least_attempts = 1, .coarsest_size = 32}, .jet = {.temperature = 0.25, .tolerance = 0.001},
    .fm = {.rounds = 2, .seeds = 4, .most_steps = 30}}};
inline constexpr Settings kSettings7 = {Scheme::kDirect, 2, 0, 0, {.coarsening = {.coarsest_shrink = 64, .most_shrink = 4},
    .initial = {.most_attempts = 4}, .refinement = {.gain_per_pass = 0.00005},
    .jet = {.temperature = 0.35, .tolerance = 0.003}, .fm = {.seeds = 10, .work = 48},
    .flows = {.depth = 0, .work = 4}, .search = {.shared_flows = 1}}};
inline constexpr Settings kSettings8 = {Scheme::kDirect, 4, 0, 0, {.coarsening = {.coarsest_shrink = 20, .most_shrink = 2.5},
    .refinement = {.level_growth = 1, .gain_per_pass = 0.00005}, .jet = {.temperature = 0.6, .patience = 8, .tolerance = 0.001},
    .fm = {.seeds = 4}, .flows = {.rounds = 2, .region = 0.15, .depth = 10, .work = 16},
    .search = {.recombinations = 2, .regular_shrink = 2}}};
inline constexpr Settings kSettings9 = {Scheme::kDeep, 2, 0, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 20, .most_shrink = 2.5},
    .initial = {.least_attempts = 1, .coarsest_size = 32}, .refinement = {.level_growth = 1, .gain_per_pass = 0.00005},
    .jet = {.temperature = 0.6, .patience = 8, .tolerance = 0.001},
    .fm = {.seeds = 4}, .flows = {.rounds = 2, .region = 0.15, .depth = 10, .work = 16},
    .search = {.recombinations = 2, .regular_shrink = 2}}};
inline constexpr Settings kSettings10 = {Scheme::kDirect, 4, 0, 0, {.coarsening = {.vertices_per_part = 70, .coarsest_shrink = 64, .most_shrink = 6},
    .initial = {.most_attempts = 3}, .refinement = {.gain_per_pass = 0.00005},
    .jet = {.temperature = 0.35, .tolerance = 0.003}, .fm = {.seeds = 10, .work = 32},
    .flows = {.rounds = 2, .region = 0.15, .depth = 6, .piercing = 0.15, .work = 16},
    .search = {.recombinations = 2, .shared_flows = 1}}};
inline constexpr Settings kSettings11 = {Scheme::kDeep, 2, 0, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 64, .most_shrink = 6},
    .initial = {.most_attempts = 3, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.gain_per_pass = 0.00005}, .jet = {.temperature = 0.35, .tolerance = 0.003},
    .fm = {.seeds = 10, .work = 32}, .flows = {.rounds = 2, .region = 0.15, .depth = 6, .piercing = 0.15, .work = 16},
    .search = {.recombinations = 2, .shared_flows = 1}}};
inline constexpr Settings kSettings12 = {Scheme::kDirect, 8, 1, 0, {.coarsening = {.coarsest_shrink = 20, .most_shrink = 1.8},
    .initial = {.most_attempts = 8}, .refinement = {.level_growth = 1, .gain_per_pass = 0.00005},
    .jet = {.rounds = 2, .temperature = 0.7, .patience = 8, .tolerance = 0.001},
    .fm = {.seeds = 3}, .flows = {.rounds = 4, .region = 0.2, .depth = 16, .work = 64},
    .search = {.recombinations = 96, .spare_work = 64000000}}};
inline constexpr Settings kSettings13 = {Scheme::kDeep, 4, 1, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 20, .most_shrink = 1.8},
    .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1, .gain_per_pass = 0.00005}, .jet = {.rounds = 2, .temperature = 0.7, .patience = 8, .tolerance = 0.001},
    .fm = {.seeds = 3}, .flows = {.rounds = 4, .region = 0.2, .depth = 16, .work = 64},
    .search = {.recombinations = 96, .spare_work = 64000000}}};
inline constexpr Settings kSettings14 = {Scheme::kDirect, 8, 1, 0, {.coarsening = {.coarsest_shrink = 20, .most_shrink = 1.8},
    .initial = {.most_attempts = 8}, .refinement = {.level_growth = 1, .gain_per_pass = 0.00005},
    .jet = {.rounds = 2, .patience = 8, .tolerance = 0.001}, .fm = {.seeds = 3},
    .flows = {.rounds = 4, .region = 0.2, .work = 64}, .search = {.recombinations = 96, .spare_work = 8000000}}};
inline constexpr Settings kSettings15 = {Scheme::kDeep, 4, 1, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 20, .most_shrink = 1.8},
    .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1, .gain_per_pass = 0.00005}, .jet = {.rounds = 2, .patience = 8, .tolerance = 0.001},
    .fm = {.seeds = 3}, .flows = {.rounds = 4, .region = 0.2, .work = 64},
    .search = {.recombinations = 96, .spare_work = 8000000}}};
inline constexpr Settings kSettings16 = {Scheme::kDirect, 1, 0, 0, {.coarsening = {.vertices_per_part = 50, .coarsest_shrink = 128, .most_shrink = 4},
    .sparsification = {.entry_share = 0.62}, .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.patience = 3, .tolerance = 0.01, .work = 6}, .fm = {.rounds = 1, .seeds = 12, .seed_loss = 0.4, .work = 8},
    .search = {.volume_by_cut = 1}}};
inline constexpr Settings kSettings17 = {Scheme::kDirect, 1, 0, 0, {.coarsening = {.vertices_per_part = 50, .coarsest_shrink = 128, .least_shrink = 2, .most_shrink = 8},
    .sparsification = {.entry_share = 0.62}, .initial = {.most_attempts = 4, .least_attempts = 1, .coarsest_size = 32, .portfolio_tries = 2},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.005, .flow_boundary = 0.002},
    .jet = {.patience = 2, .tolerance = 0.02, .work = 6}, .fm = {.rounds = 1, .seeds = 12, .seed_loss = 0.4, .work = 8},
    .search = {.volume_by_cut = 1}}};
inline constexpr Settings kSettings18 = {Scheme::kDeep, 1, 0, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 128, .most_shrink = 4},
    .sparsification = {.entry_share = 0.62}, .initial = {.most_attempts = 8, .least_attempts = 1, .coarsest_size = 32},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.02, .flow_boundary = 0.008},
    .jet = {.patience = 3, .tolerance = 0.01, .work = 6}, .fm = {.rounds = 1, .seeds = 12, .seed_loss = 0.4, .work = 8},
    .search = {.volume_by_cut = 1}}};
inline constexpr Settings kSettings19 = {Scheme::kDeep, 1, 0, 0, {.coarsening = {.vertices_per_part = 40, .coarsest_shrink = 128, .least_shrink = 2, .most_shrink = 8},
    .sparsification = {.entry_share = 0.62}, .initial = {.most_attempts = 4, .least_attempts = 1, .coarsest_size = 32, .portfolio_tries = 2},
    .refinement = {.level_growth = 1.4, .gain_per_pass = 0.002, .cheap_boundary = 0.005, .flow_boundary = 0.002},
    .jet = {.patience = 2, .tolerance = 0.02, .work = 6}, .fm = {.rounds = 1, .seeds = 12, .seed_loss = 0.4, .work = 8},
    .search = {.volume_by_cut = 1}}};

/// By the preset, whether the engine works on nets, whether k is large, and whether the input is tiny.
inline constexpr Settings kPresets[][2][2][2] = {
    {{{kSettings0, kSettings1}, {kSettings2, kSettings1}}, {{kSettings3, kSettings1}, {kSettings4, kSettings1}}},
    {{{kSettings5, kSettings5}, {kSettings6, kSettings6}}, {{kSettings7, kSettings7}, {kSettings6, kSettings6}}},
    {{{kSettings8, kSettings8}, {kSettings9, kSettings9}}, {{kSettings10, kSettings10}, {kSettings11, kSettings11}}},
    {{{kSettings12, kSettings12}, {kSettings13, kSettings13}}, {{kSettings14, kSettings14}, {kSettings15, kSettings15}}},
    {{{kSettings6, kSettings6}, {kSettings6, kSettings6}}, {{kSettings6, kSettings6}, {kSettings6, kSettings6}}},
    {{{kSettings5, kSettings5}, {kSettings6, kSettings6}}, {{kSettings7, kSettings7}, {kSettings6, kSettings6}}},
    {{{kSettings8, kSettings8}, {kSettings9, kSettings9}}, {{kSettings10, kSettings10}, {kSettings11, kSettings11}}}};

/// By whether k is large, and whether the problem is a plain cut.
inline constexpr Settings kStandIn[2][2] = {{kSettings16, kSettings17}, {kSettings18, kSettings19}};

inline constexpr Settings kSeparating = {Scheme::kDirect, 1, 0, 0, {.coarsening = {.coarsest_shrink = 20, .most_shrink = 2},
    .initial = {.coarsest_size = 100, .portfolio_tries = 3, .fm_passes = 1},
    .refinement = {.flow_boundary = 0.025}, .flows = {.rounds = 1, .depth = 6}}};
inline constexpr Dissection kDissection = {.separators = 1, .imbalance = 0.4, .passes = 10, .leaf_size = 120, .compress = true};

}  // namespace kerf::request
