import { type MapFiles, mapRunFiles } from '../listening/test-files'
import { mapProgrammePaths } from './programme'
import type { Project } from './project'

export type LeftTest = Project['leftTests'][number]

export const mapLeftFiles: MapFiles<LeftTest> = (left, change) => ({
  ...left,
  run: mapRunFiles(left.run, change),
  programme: mapProgrammePaths(left.programme, (path) => change({ path }, 'programme').path),
  sounds: left.sounds.map((each) => change(each, 'sound')),
})
