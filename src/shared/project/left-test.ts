import { type MapFiles, mapPart, mapRunFiles } from '../listening/test-files'
import type { Project } from './project'

export type LeftTest = Project['leftTests'][number]

export const mapLeftFiles: MapFiles<LeftTest> = (left, change) => ({
  ...left,
  run: mapRunFiles(left.run, change),
  programme: mapPart(left.programme, 'programme', change),
  sounds: left.sounds.map((each) => change(each, 'sound')),
})
