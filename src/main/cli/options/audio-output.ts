/** What the commands that write a WAV file share. */
import { type Command, Option } from 'commander'
import type { WavFormat } from '../../files/wav/writer'
import { numberOption } from './options'

export interface LevelOptions {
  readonly gain: number
  readonly bits: string
}

export function withLevelOptions(command: Command): Command {
  return command
    .option('--gain <dB>', 'gain of the whole output', numberOption('--gain', -120, 120), 0)
    .addOption(new Option('--bits <bits>', '32 is float').choices(['16', '24', '32']).default('32', '32'))
}

export function bitsOf({ bits }: LevelOptions): WavFormat['bits'] {
  return Number(bits) as WavFormat['bits']
}

export function peakWarnings(peakDbfs: number): string[] {
  return peakDbfs > 0
    ? [`The peak is +${peakDbfs.toFixed(2)} dBFS, which a float file keeps but a player may clip.`]
    : []
}

/** The start of a sentence, which goes on with where the sound came from. */
export function describeWritten(
  path: string,
  frames: number,
  sampleRateHz: number,
  peakDbfs: number,
): string {
  const level = peakDbfs === -Infinity ? 'silent' : `peak ${peakDbfs.toFixed(2)} dBFS`
  return `Wrote ${path}: ${(frames / sampleRateHz).toFixed(2)} s at ${sampleRateHz} Hz, ${level}`
}
