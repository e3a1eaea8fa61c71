export interface Term {
  readonly name: string
  /** Where the window writes it in other ways than as `name`. Case does not matter. */
  readonly pattern?: string
  readonly meaning: string
}

// prettier-ignore
export const GLOSSARY: readonly Term[] = [
  { name: 'ABX', meaning: 'A blind test of whether two sounds differ: you hear A, B and X, and say which one X is.' },
  { name: 'ADM', meaning: 'Audio Definition Model: the metadata in an Atmos master that says where each bed channel and object is.' },
  { name: 'Azimuth', meaning: 'The angle round you. 0° is straight ahead, 90° is left and 180° is behind.' },
  { name: 'Cascade', pattern: 'cascades?', meaning: 'A row of peaks and notches that acts only on sounds from one direction: front, above or behind.' },
  { name: 'dBFS', meaning: 'Decibels below the largest level that the output can carry. Above 0 it clips.' },
  { name: 'Diffuse field', pattern: 'diffuse.field', meaning: 'The tone that all directions of a set share. Taking it out removes colouration and keeps what tells directions apart.' },
  { name: 'Enhance stage', pattern: 'enhance stages?', meaning: 'A stage that strengthens the signs of direction at some cost in tone, such as Cues. Only these are graded.' },
  { name: 'HeSuVi', meaning: 'A virtual surround program for Windows. Its WAV files hold the responses of seven loudspeakers at both ears.' },
  { name: 'HRTF', pattern: 'HRTFs?', meaning: 'Head-related transfer function: how a head and its ears filter sound from each direction. On headphones it places a sound round you.' },
  { name: 'Ideal observer', meaning: 'A model listener who hears the level in each band, with some noise, and answers with the likeliest direction.' },
  { name: 'ILD', meaning: 'Interaural level difference: how much louder a sound is at the left ear than at the right.' },
  { name: 'ITD', meaning: 'Interaural time difference: how much sooner a sound reaches the left ear than the right. It is under 1 ms.' },
  { name: 'KEMAR', meaning: 'A dummy head with average ears. The set that comes with Auricle was measured on one at MIT.' },
  { name: 'LFE', meaning: 'Low-frequency effects: the ".1" channel of a surround mix. It has no direction.' },
  { name: 'LUFS', meaning: 'Loudness by ITU-R BS.1770, relative to full scale. Momentary covers 0.4 s, short-term 3 s, and integrated the whole time.' },
  { name: 'MagLS', meaning: 'Magnitude least squares: filters that take Ambisonics to two ears. At high frequencies they match the levels of a set and leave out its timing.' },
  { name: 'Median plane', meaning: 'The circle from straight ahead, over your head, to behind. Both ears hear much the same there, so only tone tells the direction.' },
  { name: 'MOV', pattern: 'MOVs?', meaning: 'Model output variable: one of the measures of a change that PEAQ combines into its grade.' },
  { name: 'Noise to mask', pattern: 'noise.to.mask', meaning: 'How far a change rises above what the sound itself hides. Above 0 dB it is predicted to be audible.' },
  { name: 'ODG', meaning: 'Objective difference grade: a prediction of how much a change colours the sound, from 0, imperceptible, to −4, very annoying.' },
  { name: 'OSC', meaning: 'Open Sound Control: the network messages in which many head trackers send their angles.' },
  { name: 'PEAQ', meaning: 'Perceptual Evaluation of Audio Quality (ITU-R BS.1387): a model of hearing that predicts how audible a change is. It says nothing of direction.' },
  { name: 'Polar error', meaning: 'How far the answers lie from the target, up or down round the head, leaving out the quadrant errors. It is an RMS angle.' },
  { name: 'Preamp', meaning: 'A gain before the filters. Lower it by as much as they boost, so that nothing clips.' },
  { name: 'Quadrant error', pattern: 'quadrant errors?', meaning: 'An answer 90° or more from the target, as when front is taken for back.' },
  { name: 'Raw PEAQ', meaning: 'The same grade from the unmodified PEAQ model, which can mark a harmless change of level harshly.' },
  { name: 'Slope model', meaning: 'A model listener who tells directions apart by where the spectrum rises from one band to the next.' },
  { name: 'SOFA', meaning: 'Spatially Oriented Format for Acoustics (AES69): the usual file for HRTFs and room responses.' },
  { name: 'Taps', meaning: 'The length of a filter, in samples. 512 taps last about 11 ms at 48 kHz.' },
  { name: 'True peak', pattern: 'true peak|dBTP', meaning: 'The highest level of the waveform, between its samples too, in dBTP. It can exceed the largest sample.' },
]

/** One group for each term, in the glossary's order. */
const ANY_TERM = new RegExp(
  `\\b(?:${GLOSSARY.map(({ name, pattern }) => `(${pattern ?? name})`).join('|')})\\b`,
  'gi',
)

/** The text in pieces. The first mention of each term is a piece of its own. */
export function splitAtTerms(text: string): { text: string; term?: Term }[] {
  const pieces: { text: string; term?: Term }[] = []
  let end = 0
  for (const match of text.matchAll(ANY_TERM)) {
    const term = GLOSSARY[match.indexOf(match[0], 1) - 1]
    if (pieces.some((piece) => piece.term === term)) continue
    pieces.push({ text: text.slice(end, match.index) }, { text: match[0], term })
    end = match.index + match[0].length
  }
  return [...pieces, { text: text.slice(end) }].filter((piece) => piece.text !== '')
}

/** For `v-bind` on a control: the terms in `text` then explain themselves there, on hover and on focus. */
export function explain(text: string): { 'data-term'?: string; 'aria-description'?: string } {
  const terms = splitAtTerms(text).flatMap(({ term }) => term ?? [])
  if (terms.length === 0) return {}
  return {
    'data-term': terms.map(({ name }) => name).join(', '),
    'aria-description': terms.map(({ meaning }) => meaning).join('\n'),
  }
}
