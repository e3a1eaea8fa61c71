import { type ChildProcess, spawn } from 'node:child_process'
import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, extname, join, resolve } from 'node:path'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../disk/file-errors'
import { startOfFile } from '../disk/file-start'
import { removeScratch } from '../disk/held-files'
import { chooseStream, parseStreams, type StreamChoice } from './streams'
import { isWavStart } from '../wav/header'

export const WAV_EXTENSIONS = ['wav', 'wave', 'bwf', 'rf64']
export const FFMPEG_EXTENSIONS =
  'flac aif aiff aifc caf w64 wv mp3 m4a aac ogg oga opus ac3 eac3 ec3 dts thd mka mkv mp4 mov webm'.split(
    ' ',
  )

/** Containers that hold their own audio. A playlist could make FFmpeg read other files. */
const DEMUXERS = 'flac,aiff,caf,w64,wv,mp3,mov,aac,ogg,ac3,eac3,dts,truehd,matroska,wav,au,ape,asf,mpegts'
const REPORT_MS = 100
const LONGEST_LOG = 1_000_000
/** FLAC, AIFF and CAF hold one stream, so they need no listing. */
const SINGLE_STREAM = /^(fLaC|FORM|caff)/

/** A file that `openWav` can read, under the name of the file that it stands for. */
export interface Decoded extends StreamChoice {
  readonly path: string
  /** Removes the copy, if one was made. */
  discard(): void
}

/** By content first. Anything else that is named as a WAV file is left to the WAV reader, which says what is wrong. */
export function needsFfmpeg(path: string): boolean {
  const signature = startOfFile(path)
  if (isWavStart(signature) || signature.startsWith('\x89HDF')) return false
  if (/^(fLaC|OggS|FORM|caff)/.test(signature)) return true
  return !WAV_EXTENSIONS.includes(extname(path).slice(1).toLowerCase())
}

/**
 * A WAV file as it is, or else one of its audio streams decoded to float in the temporary folder, so that it
 * seeks and loops to the sample. If `report` throws, FFmpeg is stopped and nothing is left.
 */
export async function decodeToWav(
  path: string,
  report: ReportProgress,
  wantedStream?: number,
): Promise<Decoded> {
  if (!needsFfmpeg(path)) return { ...chooseStream(path, [], wantedStream), path, discard: () => undefined }
  const copy = join(newFolder(), basename(path))
  const discard = (): void => {
    process.off('exit', discard)
    removeScratch(dirname(copy))
  }
  process.on('exit', discard)
  // Windows looks for a program in the working folder before the PATH, and that may be a downloaded project's.
  const cwd = process.platform === 'win32' ? dirname(copy) : undefined
  const run = (output: string[], onProgress: ReportProgress): Promise<Run> =>
    follow(
      spawn('ffmpeg', [...inputArguments(path), ...output], {
        cwd,
        stdio: ['ignore', 'pipe', 'pipe'],
        windowsHide: true,
      }),
      path,
      onProgress,
    )
  try {
    // With no output, FFmpeg lists the streams and fails.
    const listing = SINGLE_STREAM.test(startOfFile(path)) ? null : await run([], () => report(0))
    const streams = parseStreams(listing?.log ?? '')
    const choice = chooseStream(path, streams, listing && streams.length === 0 ? undefined : wantedStream)
    const { isDone, log } = await run(outputArguments(wantedStream ?? choice.stream, copy), report)
    if (!isDone) throw new Refusal(`FFmpeg cannot decode ${path}: ${causeIn(log)}.`)
    return { ...choice, path: copy, discard }
  } catch (error) {
    discard()
    throw error
  }
}

function newFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'auricle-decoded-'))
  } catch (error) {
    throw asFileRefusal(error, tmpdir(), 'write')
  }
}

/** With `file:` before it, no name is read as an option or as a protocol. */
function inputArguments(from: string): string[] {
  return [
    ...'-nostdin -hide_banner -nostats -loglevel level+info -xerror -progress pipe:1'.split(' '),
    ...['-protocol_whitelist', 'file', '-format_whitelist', DEMUXERS, '-guess_layout_max', '0'],
    ...['-i', `file:${resolve(from)}`],
  ]
}

function outputArguments(stream: number, to: string): string[] {
  return [...`-map 0:a:${stream} -map_metadata -1 -c:a pcm_f32le -rf64 auto -f wav`.split(' '), `file:${to}`]
}

interface Run {
  readonly isDone: boolean
  readonly log: string
}

function follow(child: ChildProcess, path: string, report: ReportProgress): Promise<Run> {
  let [log, doneSeconds] = ['', 0]
  let stopped: Error | undefined
  child.stderr?.on('data', (text: Buffer) => (log = (log + text.toString()).slice(-LONGEST_LOG)))
  child.stdout?.on('data', (text: Buffer) => {
    const [, microseconds] = /out_time_us=(\d+)/.exec(text.toString()) ?? []
    if (microseconds) doneSeconds = Number(microseconds) / 1e6
  })
  const timer = setInterval(() => {
    const [, hours, minutes, seconds] = (/Duration: (\d+):(\d+):([\d.]+)/.exec(log) ?? []).map(Number)
    try {
      report(Math.min(1, doneSeconds / (3600 * hours + 60 * minutes + seconds)) || 0)
    } catch (error) {
      stopped = error as Error
      child.kill('SIGKILL')
    }
  }, REPORT_MS)
  return new Promise<Run>((done, fail) => {
    child.on('error', () =>
      fail(
        new Refusal(
          `${path} is not a WAV file, and other formats need FFmpeg: install it on the PATH, or convert the file to WAV.`,
        ),
      ),
    )
    child.on('close', (code) => {
      if (stopped) fail(stopped)
      else done({ isDone: code === 0, log })
    })
  }).finally(() => clearInterval(timer))
}

function causeIn(log: string): string {
  if (log.includes('matches no streams')) return 'it holds no audio'
  if (log.includes('No space left')) return "the temporary folder's disk is full"
  return 'it is damaged, or not in an audio format that Auricle opens'
}
