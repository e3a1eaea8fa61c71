/** One model output variable (MOV) as the network takes it: the range it was fitted on, and a weight per node. */
export interface NetworkInput {
  readonly min: number
  readonly max: number
  readonly weights: readonly number[]
}

export interface Network<Name extends string> {
  readonly inputs: Readonly<Record<Name, NetworkInput>>
  readonly hiddenBiases: readonly number[]
  readonly outputWeights: readonly number[]
  readonly outputBias: number
}

export interface Grade<Name extends string> {
  /** Objective difference grade, from −3.98 to +0.22. */
  readonly odg: number
  /** Distortion index: the grade before it is squeezed onto that scale. */
  readonly di: number
  readonly movs: Readonly<Record<Name, number>>
}

function sigmoid(x: number): number {
  return 1 / (1 + Math.exp(-x))
}

function namesOf<Name extends string>(network: Network<Name>): Name[] {
  return Object.keys(network.inputs) as Name[]
}

/** MOVs outside their range are not clamped. */
export function gradeOf<Name extends string>(
  network: Network<Name>,
  movs: Record<Name, number>,
): Grade<Name> {
  const nodes = [...network.hiddenBiases]
  for (const name of namesOf(network)) {
    const { min, max, weights } = network.inputs[name]
    weights.forEach((weight, node) => (nodes[node] += (weight * (movs[name] - min)) / (max - min)))
  }
  const di = nodes.reduce(
    (sum, x, node) => sum + network.outputWeights[node] * sigmoid(x),
    network.outputBias,
  )
  return { odg: -3.98 + 4.2 * sigmoid(di), di, movs }
}

/**
 * The MOVs that show more damage than the network was fitted on, which makes its grade an extrapolation.
 * Less damage is not listed, since every clean pair has that.
 */
export function outOfRange<Name extends string>(network: Network<Name>, movs: Record<Name, number>): Name[] {
  return namesOf(network).filter((name) =>
    name.startsWith('Bandwidth')
      ? movs[name] < network.inputs[name].min
      : movs[name] > network.inputs[name].max,
  )
}
