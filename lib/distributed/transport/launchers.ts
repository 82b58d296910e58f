// What the launchers of MPI jobs tell a process through its environment.

/** The launcher that started this process. */
export interface Launcher {
  /** The variable that gave it away, with its value. */
  readonly sign: string;
  /** How many ranks it started, if it says so. */
  readonly size?: number;
  /** Whether it belongs to an MPI library. A scheduler also starts programs that have nothing to do with MPI. */
  readonly isMpi: boolean;
}

/** An MPI library's launcher may run within a scheduler's, whose variables it hands on. So it comes first. */
const SIGNS: readonly { readonly names: readonly string[]; readonly isSize?: true; readonly isMpi?: true }[] = [
  { names: ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"], isSize: true, isMpi: true },
  { names: ["PMI_PORT", "PMI_FD", "PALS_RANKID", "PALS_APID", "ALPS_APP_PE"] },
  { names: ["SLURM_STEP_NUM_TASKS", "SLURM_NTASKS", "SLURM_NPROCS", "JSM_NAMESPACE_SIZE"], isSize: true },
  { names: ["PMIX_RANK", "PMI_RANK", "SLURM_PROCID"] },
];

export function findLauncher(env: NodeJS.ProcessEnv = process.env): Launcher | undefined {
  // The script of `sbatch` and the shell of `salloc` are told of all tasks of their job, but run once.
  const isSlurmTask = env.SLURM_STEP_NUM_TASKS || (env.SLURM_PROCID && env.ENVIRONMENT !== "BATCH");
  for (const { names, isSize, isMpi = false } of SIGNS) {
    const name = names.find((one) => env[one] && (isSlurmTask || !one.startsWith("SLURM_")));
    if (name) return { sign: `${name}=${env[name]}`, size: isSize && Number(env[name]), isMpi };
  }
  return undefined;
}
