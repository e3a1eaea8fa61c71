/** A figure with its 95% confidence interval. Each is null where the trials leave it undefined. */
export interface Estimate {
  readonly value: number | null
  readonly low: number | null
  readonly high: number | null
}

export interface ResultCell {
  /** Rounded, with its unit: "83%". A dash where the figure is undefined. */
  readonly text: string
  /** "63 to 95" */
  readonly interval?: string
}

/** The first column names each row. */
export interface ResultTable {
  readonly title: string
  readonly columns: readonly string[]
  readonly rows: readonly (readonly ResultCell[])[]
  readonly note?: string
}

/** Points with error bars: each series has one estimate for each category. */
export interface IntervalPlot {
  readonly kind: 'intervals'
  readonly title: string
  readonly xLabel: string
  readonly yLabel: string
  readonly yRange: readonly [number, number]
  readonly categories: readonly string[]
  readonly series: readonly {
    readonly name: string
    readonly side?: 'left' | 'right'
    readonly estimates: readonly Estimate[]
  }[]
  /** What guessing would score. */
  readonly chance?: number
  /** The name of that line, if it is not plain "Guessing". */
  readonly chanceLabel?: string
  /** What a perfect listener would give in each category. */
  readonly perfect?: readonly number[]
}

/** Answers against targets. Both axes span `range`, and a perfect answer lies on the diagonal. */
export interface ScatterPlot {
  readonly kind: 'scatter'
  readonly title: string
  readonly xLabel: string
  readonly yLabel: string
  readonly range: readonly [number, number]
  readonly series: readonly {
    readonly name: string
    readonly x: readonly number[]
    readonly y: readonly number[]
  }[]
}

export type ResultPlot = IntervalPlot | ScatterPlot

/** One condition against the reference, or for ABX against guessing. */
export interface Comparison {
  readonly condition: string
  readonly reference: string
  /** The condition's mean minus the reference's, in the measure's unit. */
  readonly difference: Estimate
  readonly p: number | null
  /** Corrected for the other comparisons of the result. The verdict rests on this one. */
  readonly adjustedP: number | null
  readonly verdict: 'better' | 'worse' | 'undecided'
  readonly sentence: string
}

export interface SideAdvice {
  /** Null leaves the side as it is. */
  readonly gainDb: number | null
  /** False where more trials may change the advice for this side. */
  readonly decided: boolean
  readonly sentence: string
}

export interface Advice {
  readonly left: SideAdvice
  readonly right: SideAdvice
  /** Gains for `advisedCues`. Null where there is nothing to apply, and for a side that stays as it is. */
  readonly apply: { readonly leftGainDb: number | null; readonly rightGainDb: number | null } | null
  /** The trials cannot tell the settings apart on at least one side. */
  readonly offerMoreTrials: boolean
  readonly sentences: readonly string[]
}

export interface NextStep {
  readonly sentence: string
  /** For the button that takes it. */
  readonly label: string
  readonly action:
    'export' | 'fit' | 'more-trials' | 'next-listener' | 'four-loudspeakers' | 'outside-the-head'
}

/** Everything that the window, the report and the command line say about a test. All of it is plain text. */
export interface TestResult {
  readonly trials: number
  /** The finding, in one sentence. */
  readonly headline: string
  readonly comparisons: readonly Comparison[]
  readonly tables: readonly ResultTable[]
  readonly plots: readonly ResultPlot[]
  readonly advice: Advice | null
  /** How the figures were worked out, and what they cannot say. */
  readonly notes: readonly string[]
}

/** What whole runs tell beyond their trials. */
export interface RunsResult extends TestResult {
  /** How pooled runs differ in what they played. */
  readonly warnings: readonly string[]
  /** Each listener's own figures. Empty for one listener. */
  readonly listeners: readonly ResultTable[]
  readonly nextStep: NextStep | null
}
