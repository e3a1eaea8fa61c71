import type { Network } from './network'

const inputs = {
  BandwidthRefB: { min: 393.916656, max: 921, weights: [-0.502657, 0.436333, 1.219602] },
  BandwidthTestB: { min: 361.965332, max: 881.131226, weights: [4.307481, 3.246017, 1.123743] },
  TotalNMRB: { min: -24.045116, max: 16.21203, weights: [4.984241, -2.211189, -0.192096] },
  WinModDiff1B: { min: 1.110661, max: 107.137772, weights: [0.051056, -1.762424, 4.331315] },
  ADBB: { min: -0.206623, max: 2.886017, weights: [2.32158, 1.789971, -0.75456] },
  EHSB: { min: 0.074318, max: 13.933351, weights: [-5.303901, -3.452257, -10.814982] },
  AvgModDiff1B: { min: 1.113683, max: 63.257874, weights: [2.730991, -6.111805, 1.519223] },
  AvgModDiff2B: { min: 0.950345, max: 1145.018555, weights: [0.62495, -1.331523, -5.955151] },
  RmsNoiseLoudB: { min: 0.029985, max: 14.81974, weights: [3.102889, 0.87126, -5.922878] },
  MFPDB: { min: 0.000101, max: 1, weights: [-1.051468, -0.939882, -0.142913] },
  RelDistFramesB: { min: 0, max: 1, weights: [-1.804679, -0.50361, -0.620456] },
}

export type BasicMovName = keyof typeof inputs
export type BasicMovs = Record<BasicMovName, number>

/** The basic version's 11–3–1 network, from ITU-R BS.1387-1. */
export const BASIC_NETWORK: Network<BasicMovName> = {
  inputs,
  hiddenBiases: [-2.518254, 0.654841, -2.207228],
  outputWeights: [-3.817048, 4.107138, 4.629582],
  outputBias: -0.307594,
}
