import type { Network } from './network'

const inputs = {
  RmsModDiffA: {
    min: 13.298751,
    max: 2166.5,
    weights: [21.211773, -39.013052, -1.382553, -14.545348, -0.320899],
  },
  RmsNoiseLoudAsymA: {
    min: 0.041073,
    max: 13.24326,
    weights: [-8.981803, 19.956049, 0.935389, -1.686586, -3.238586],
  },
  SegmentalNMRB: {
    min: -25.018791,
    max: 13.46708,
    weights: [1.63383, -2.877505, -7.442935, 5.606502, -1.78312],
  },
  EHSB: { min: 0.06156, max: 10.226771, weights: [6.103821, 19.587435, -0.240284, 1.088213, -0.511314] },
  AvgLinDistA: {
    min: 0.02452,
    max: 14.224874,
    weights: [11.556344, 3.892028, 9.720441, -3.287205, -11.03125],
  },
}

export type AdvancedMovName = keyof typeof inputs
export type AdvancedMovs = Record<AdvancedMovName, number>

/** The advanced version's 5–5–1 network, from ITU-R BS.1387-1. PQevalAudio has −39.913052 for GstPEAQ's −39.013052. */
export const ADVANCED_NETWORK: Network<AdvancedMovName> = {
  inputs,
  hiddenBiases: [1.33089, 2.686103, 2.096598, -1.327851, 3.087055],
  outputWeights: [-4.696996, -3.289959, 7.004782, 6.651897, 4.009144],
  outputBias: -1.360308,
}
