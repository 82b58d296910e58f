// The one list of the engine's knobs, by phase. `npm run generate` writes native/multilevel/tuning.h from it.

interface Knob {
  readonly type: "int" | "double";
  readonly standard: number;
  readonly least: number;
  readonly meaning: string;
}

const int = (standard: number, least: number, meaning: string): Knob => ({ type: "int", standard, least, meaning });
const real = (standard: number, least: number, meaning: string): Knob => ({ type: "double", standard, least, meaning });

/** Each knob's standard value, least value and meaning. A level's entries are its edges or pins. */
export const KNOBS = {
  coarsening: {
    verticesPerPart: int(100, 1, "The coarsest level keeps this many vertices for each part."),
    coarsestShrink: int(40, 1, "It also keeps one vertex in this many, up to a cap. Bisections coarsen further."),
    clusterWeight: real(3, 0, "The most that a cluster may weigh, in mean vertices of the coarsest level."),
    leastShrink: real(1.5, 1, "A level that shrinks by less also merges vertices that are two hops apart."),
    mostShrink: real(3.5, 1, "No level shrinks by more."),
    randomRatings: int(0, 0, "If 1, a vertex joins a neighbour at random."),
  },
  sparsification: {
    entryShare: real(0.8, 0, "Each level's limit on its entries is this share of the limit of the level before."),
    leastEntries: int(500_000, 0, "The limit does not fall below this, if the level has the vertices for so many."),
  },
  initial: {
    mostAttempts: int(6, 1, "Multilevel bisections in a round of splitting, shared between the blocks."),
    leastAttempts: int(2, 1, "Each block gets at least this many of them."),
    mostShrink: real(2, 1, "No level of a bisection shrinks by more. They are small, so many cost little."),
    coarsestSize: int(48, 1, "A bisection coarsens to this many vertices."),
    clusterWeight: real(2, 0, "Its clusters weigh up to this many mean vertices of that level, or half as many."),
    portfolioTries: int(4, 1, "Flat bisections of that level."),
    randomStarts: int(0, 0, "If 1, they all start at random."),
    fmPasses: int(3, 0, "Two-way FM passes on each level."),
  },
  refinement: {
    levelGrowth: real(1.25, 0, "A level needs this many times the entries of the last one refined, or is skipped."),
    gainPerPass: real(0.0002, 0, "The share of the cost that a refiner must gain for each pass over a level."),
    cheapBoundary: real(0.06, 0, "A boundary with less than this share of the input's entries is refined for longer."),
    flowBoundary: real(0.06, 0, "If it has less than this share too, it gets flows in any case."),
  },
  jet: {
    rounds: int(1, 0, "Rounds on each level, at falling temperatures."),
    temperature: real(0.45, 0, "The temperature of the first round."),
    coarseTemperature: real(0, 0, "Its least on a coarse level, where a hot round can leave a poor basin cheaply."),
    patience: int(4, 0, "Steps without a real gain that end a round."),
    tolerance: real(0.002, 0, "The share of the cost that counts as a real gain."),
    work: real(16, 0, "Passes over the level without a real gain that end a round too."),
  },
  fm: {
    rounds: int(4, 0, "The most rounds on each level."),
    tolerance: real(0.001, 0, "A round that gains, or is set to gain, less than this share of the cost is the last."),
    seeds: int(8, 1, "The vertices from which one search starts."),
    seedLoss: real(1, 0, "A seed's best move loses at most this share of its affinity to its own part."),
    mostSteps: int(100, 0, "Moves without a gain that a search never exceeds."),
    work: real(16, 0, "The most passes over the level that a round may cost."),
  },
  flows: {
    rounds: int(0, 0, "The most rounds over the pairs of parts on each level."),
    region: real(0.1, 0, "The share of a part's vertices that may change sides."),
    depth: int(2, 0, "How many steps behind the boundary that region reaches."),
    piercing: real(0.25, 0, "The share of its missing weight that a side takes in one piercing step."),
    work: real(8, 0, "Passes over the level without a real gain that end a round."),
  },
  search: {
    recombinations: int(1, 0, "How many of the other runs the best one is recombined with."),
    spareWork: real(0, 0, "A small bisection gets as many runs as read this many entries, and more parts get fewer."),
    sharedShrink: int(5, 1, "Runs share the levels down to one vertex in this many."),
    regularShrink: int(12, 1, "The same for a graph whose degrees are alike, where no level loses much."),
    sharedVertices: int(40_000, 1, "They share no level with fewer vertices than this."),
    sharedFlows: int(0, 0, "If 1, the shared levels get flows, provided that they shrink as far as they may."),
    volumeByCut: int(0, 0, "If 1, the communication volume is minimised by refining a partition with a small cut."),
  },
};

type Phase = keyof typeof KNOBS;
const PHASES = Object.keys(KNOBS) as Phase[];

/** A value for every knob, as in `tuning.fm.rounds`. */
export type Tuning = { readonly [P in Phase]: Readonly<Record<keyof (typeof KNOBS)[P], number>> };

/** Values for some of the knobs. */
export type TuningOverrides = { readonly [P in Phase]?: Partial<Tuning[P]> };

export const STANDARD_TUNING = Object.fromEntries(
  PHASES.map((phase) => [
    phase,
    Object.fromEntries(Object.entries(KNOBS[phase]).map(([name, knob]) => [name, knob.standard])),
  ]),
) as Tuning;

/** `base` with the overrides applied in order. It may be partial too, and is left unchanged. */
export function overridden<T extends TuningOverrides>(base: T, ...overrides: (TuningOverrides | undefined)[]): T {
  let result = base;
  for (const some of overrides) {
    for (const phase of PHASES) {
      if (some?.[phase]) result = { ...result, [phase]: { ...result[phase], ...some[phase] } };
    }
  }
  return result;
}
