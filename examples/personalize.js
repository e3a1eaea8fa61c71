// node personalize.js MIX.wav [EARS.sofa]: writes mine.sofa and headphones.wav in the current folder.
import { applyStages, grade, readSet, render, writeSet } from 'auricle'

const [mix, ears] = process.argv.slice(2)
const stages = ['cues:gainDb=10']

const source = await readSet(ears, { onWarning: console.warn })
const personal = await applyStages(source, stages)
await writeSet(personal, 'mine.sofa')

const { odg } = await grade(source, stages)
const { layout, peakDbfs } = await render(personal, mix, 'headphones.wav', { gainDb: -6 })
console.log(`ODG ${odg.toFixed(2)}; ${layout} rendered with a peak of ${peakDbfs.toFixed(1)} dBFS`)
