// Written by "npm run generate" from the schemas. Do not edit it.

/** A `URL`. */
export interface FileUrl {
  readonly href: string
  readonly protocol: string
}

export type ExportTarget =
  | 'sofa'
  | 'libmysofa'
  | 'sparta'
  | 'steam-audio'
  | 'makemhr'
  | 'hesuvi'
  | 'pipewire'
  | 'ffmpeg'
  | 'convolver'
  | 'equalizer-apo'

export type ExportGrid = 'source' | 'distinct' | 2 | 3 | 5 | 6 | 10 | 15 | 30

/** Each stage's parameters, by its type. */
export interface StageParameters {
  /** Exaggerates the peaks and notches that tell front, above and behind apart, when you confuse them. */
  cues: {
    /** The height of the peaks and depth of the notches; the presets are 5, 10 and 15. From -20 to 20. Default: 5. */
    readonly gainDb?: number
    /** In place of gainDb, for sources on the left. From -20 to 20. */
    readonly leftGainDb?: number
    /** In place of gainDb, for sources on the right. From -20 to 20. */
    readonly rightGainDb?: number
    /** Multiplies the front filters' gains in dB. From 0 to 3. Default: 1. */
    readonly front?: number
    /** The same, above. From 0 to 3. Default: 1. */
    readonly above?: number
    /** The same, behind. From 0 to 3. Default: 1. */
    readonly behind?: number
    /** The filters of each direction; a list that is left out keeps the paper's. */
    readonly sections?: {
      /** For sources in front. */
      readonly front?: readonly {
        /** The centre. From 100 to 20000. */
        readonly frequencyHz: number
        /** A multiple of the stage's gain: 1 is a full peak, -1 a full notch. From -4 to 4. Default: 1. */
        readonly scale?: number
        /** The width. From 0.05 to 4. Default: 0.25. */
        readonly octaves?: number
      }[]
      /** For sources above. */
      readonly above?: readonly {
        /** The centre. From 100 to 20000. */
        readonly frequencyHz: number
        /** A multiple of the stage's gain: 1 is a full peak, -1 a full notch. From -4 to 4. Default: 1. */
        readonly scale?: number
        /** The width. From 0.05 to 4. Default: 0.25. */
        readonly octaves?: number
      }[]
      /** For sources behind. */
      readonly behind?: readonly {
        /** The centre. From 100 to 20000. */
        readonly frequencyHz: number
        /** A multiple of the stage's gain: 1 is a full peak, -1 a full notch. From -4 to 4. Default: 1. */
        readonly scale?: number
        /** The width. From 0.05 to 4. Default: 0.25. */
        readonly octaves?: number
      }[]
    }
  }
  /** Adds bells, shelves, tilts and cuts, for both ears or one, everywhere or in a region. */
  eq: {
    /** The filters, shaped as in the Audio EQ Cookbook. */
    readonly filters?: readonly {
      /** The kind of filter. Default: bell. */
      readonly shape?: 'bell' | 'low-shelf' | 'high-shelf' | 'tilt' | 'low-pass' | 'high-pass'
      /** Its centre or corner. From 10 to 40000. Default: 1000. */
      readonly frequencyHz?: number
      /** A tilt has half of it above its frequency, and the opposite half below; a cut ignores it. From -40 to 40. Default: 0. */
      readonly gainDb?: number
      /** Higher is narrower, or more resonant. From 0.05 to 100. Default: 0.707. */
      readonly q?: number
      /** The ear that it acts on. Default: both. */
      readonly ear?: 'both' | 'left' | 'right'
      /** Where it acts; without one, everywhere. */
      readonly region?: {
        /** Of its centre; positive is left. From -360 to 360. Default: 0. */
        readonly azimuthDeg?: number
        /** Of its centre; positive is up. From -90 to 90. Default: 0. */
        readonly elevationDeg?: number
        /** The filter acts in full this far from the centre. From 0 to 180. Default: 10. */
        readonly radiusDeg?: number
        /** It then fades out over this angle. From 0 to 180. Default: 15. */
        readonly fadeDeg?: number
        /** Adds the other side of the head. Default: false. */
        readonly mirror?: boolean
      }
      /** False bypasses it. Default: true. */
      readonly enabled?: boolean
    }[]
  }
  /** Widens this set's own differences between front and back, or up and down, when you confuse them. */
  contrast: {
    /** Which mirror image a direction is set against. Default: front-back. */
    readonly axis?: 'front-back' | 'up-down'
    /** The strength; 1 is the paper's. From 0 to 2. Default: 0.5. */
    readonly exponent?: number
    /** The largest boost or cut. From 0 to 100. Default: 12. */
    readonly limitDb?: number
    /** A curve for each ear, or one for both. Default: each. */
    readonly ears?: 'each' | 'both'
  }
  /** Moves every source up or down, for when the loudspeakers sound too high or too low. */
  elevation: {
    /** How far every source moves; positive is up. From -135 to 135. Default: 0. */
    readonly shiftDeg?: number
    /** The number of bands. From 1 to 256. Default: 24. */
    readonly bands?: number
    /** How the bands are spaced. Default: f-ratio. */
    readonly scale?: 'f-ratio' | 'erb' | 'mel'
    /** Rules from auricle learn, in place of the bundled ones from CIPIC. */
    readonly model?:
      | string
      | FileUrl
      | { readonly subjects: number; readonly fRatio: readonly number[]; readonly rows: readonly string[] }
  }
  /** Gives front and back a five-band equaliser each, when you would rather tell them apart by ear. */
  bands: {
    /** The gain in dB from 225 Hz, in front. From -24 to 24. Default: 3. */
    readonly front1?: number
    /** The gain in dB from 680 Hz, in front. From -24 to 24. Default: -3. */
    readonly front2?: number
    /** The gain in dB from 2000 Hz, in front. From -24 to 24. Default: 3. */
    readonly front3?: number
    /** The gain in dB from 6300 Hz, in front. From -24 to 24. Default: -3. */
    readonly front4?: number
    /** The gain in dB from 10900 Hz, in front. From -24 to 24. Default: 3. */
    readonly front5?: number
    /** The gain in dB from 225 Hz, behind. From -24 to 24. Default: -3. */
    readonly back1?: number
    /** The gain in dB from 680 Hz, behind. From -24 to 24. Default: 3. */
    readonly back2?: number
    /** The gain in dB from 2000 Hz, behind. From -24 to 24. Default: -3. */
    readonly back3?: number
    /** The gain in dB from 6300 Hz, behind. From -24 to 24. Default: 3. */
    readonly back4?: number
    /** The gain in dB from 10900 Hz, behind. From -24 to 24. Default: -3. */
    readonly back5?: number
  }
  /** Gives the set the spectral cues found by a guided fit, or with no answers the population's best guess. */
  fit: {
    readonly trials?: readonly {
      readonly probe: { readonly polarDeg: number; readonly levelsDb: readonly number[] }
      readonly answerDeg: number
    }[]
    readonly accepted?: boolean
    readonly target?: string
    readonly headphoneCorrection?: { readonly gainsDb: readonly number[]; readonly enabled: boolean }
    readonly highestHz?: number
    readonly findings?: {
      readonly habits: readonly (
        'front-as-back' | 'back-as-front' | 'horizon' | 'ahead' | 'behind' | 'above' | 'below'
      )[]
      readonly levelPercent: number
      readonly frontAsBackPercent: number
      readonly backAsFrontPercent: number
      readonly uncertaintyDb: { readonly before: number; readonly after: number }
    }
    readonly measured?: { readonly directions: number; readonly misfit: number }
    readonly blindCheck?: {
      readonly before: {
        readonly trials: number
        readonly meanErrorDeg: number | null
        readonly quadrantErrors: number
      }
      readonly after: {
        readonly trials: number
        readonly meanErrorDeg: number | null
        readonly quadrantErrors: number
      }
      readonly verdict: 'better' | 'worse' | 'unclear'
    }
  }
  /** Scales the delay between the ears, when sounds sit too far to the sides or not far enough. */
  'head-size': {
    /** Multiplies the delay between the ears. From 0.5 to 2. Default: 1. */
    readonly itdScale?: number
    /** Scales that delay to a head of this size; itdScale then trims it. From 35 to 75. */
    readonly circumferenceCm?: number
  }
  /** Moves the peaks and notches up for smaller ears or down for larger ones, when height is vague or wrong. */
  'ear-size': {
    /** Above 1 moves the peaks and notches up. From 0.67 to 1.5. Default: 1. */
    readonly frequencyScale?: number
  }
  /** Gives both sides the same ear, when the centre pulls to one side or one ear was measured badly. */
  symmetry: {
    /** The ear that both sides get; both is their mean. Default: both. */
    readonly from?: 'both' | 'left' | 'right'
  }
  /** Exchanges the ears, when sounds that belong on the left are heard on the right. */
  mirror: Record<never, never>
  /** Removes the colour that all directions share, such as an ear canal's resonance or a microphone's. */
  'diffuse-field': {
    /** The largest boost or cut. From 0 to 40. Default: 15. */
    readonly limitDb?: number
    /** One correction for both ears, or one for each, which also takes out unequal microphones. Default: both. */
    readonly ears?: 'both' | 'each'
  }
  /** Makes the response flat below what the measuring loudspeaker could play, when a set sounds thin. */
  bass: {
    /** The response is flat below this. From 50 to 1000. Default: 200. */
    readonly crossoverHz?: number
  }
  /** Bakes a headphone correction into the export, for a player that has no equaliser of its own. */
  headphones: {
    readonly eq?: {
      readonly name: string
      readonly channels: readonly {
        readonly preampDb: number
        readonly filters: readonly {
          readonly type:
            | 'peak'
            | 'low-shelf'
            | 'high-shelf'
            | 'low-pass'
            | 'high-pass'
            | 'band-pass'
            | 'notch'
            | 'all-pass'
            | 'first-order-low-pass'
            | 'first-order-high-pass'
          readonly frequencyHz: number
          readonly gainDb: number
          readonly width: { readonly q: number } | { readonly octaves: number }
        }[]
        readonly curves: readonly (readonly (readonly number[])[])[]
        readonly impulses?: readonly { readonly sampleRateHz: number; readonly samples: string }[]
      }[]
      readonly notes?: readonly string[]
    }
    /** An EQ's text, with up to 256 filters for each ear, its WAV impulse response, or a SOFA measurement. */
    readonly file?: string | FileUrl
  }
}
