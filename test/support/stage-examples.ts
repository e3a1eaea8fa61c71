/** For each stage, parameters with which it does something. */
export const ACTIVE = {
  cues: { gainDb: 10 },
  eq: {
    filters: [
      { frequencyHz: 3000, gainDb: 4, q: 2 },
      { shape: 'low-shelf', frequencyHz: 300, gainDb: -3, ear: 'left' },
      { shape: 'tilt', gainDb: 4, region: { azimuthDeg: 50, radiusDeg: 40, fadeDeg: 90 } },
      { shape: 'low-pass', frequencyHz: 9000, region: { azimuthDeg: 140, elevationDeg: 20, fadeDeg: 120 } },
    ],
  },
  contrast: {},
  elevation: { shiftDeg: -15 },
  bands: {},
  fit: {},
  'head-size': { itdScale: 1.1 },
  'ear-size': { frequencyScale: 1.1 },
  symmetry: {},
  mirror: {},
  'diffuse-field': {},
  bass: {},
  headphones: {
    eq: {
      name: 'Example',
      channels: [
        {
          preampDb: -2,
          curves: [],
          filters: [{ type: 'peak', frequencyHz: 3000, gainDb: 4, width: { q: 1 } }],
        },
      ],
    },
  },
}

const flatBands = [1, 2, 3, 4, 5].flatMap((band) => [`front${band}`, `back${band}`]).map((name) => [name, 0])

/** For each stage that has them, parameters with which it does nothing. */
export const NEUTRAL = {
  cues: { gainDb: 0 },
  eq: { filters: [{ gainDb: 0 }, { shape: 'high-pass', enabled: false }] },
  contrast: { exponent: 0 },
  elevation: { shiftDeg: 0 },
  bands: Object.fromEntries(flatBands),
  'head-size': { itdScale: 1 },
  'ear-size': { frequencyScale: 1 },
  'diffuse-field': { limitDb: 0 },
}
