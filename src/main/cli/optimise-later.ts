/** By Node's major version. V8 renames its flags, and complains of one that it does not know. */
const FLAGS: Readonly<Record<string, string | undefined>> = {
  20: '--interrupt-budget=1500000',
  22: '--invocation-count-for-turbofan=60000 --invocation-count-for-osr=10000',
}

/**
 * For a command whose long loops are all in kernels: optimising script that runs once costs more than it saves.
 * V8 takes no saved bytecode after its flags have changed, so load everything first.
 */
export async function optimiseLater(): Promise<void> {
  const flags = FLAGS[process.versions.node.split('.')[0]]
  if (flags) (await import('node:v8')).setFlagsFromString(flags)
}
