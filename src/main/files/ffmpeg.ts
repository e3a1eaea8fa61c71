import { type ChildProcess, spawn } from 'node:child_process'
import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, extname, join, resolve } from 'node:path'
import type { ReportProgress } from '../../shared/progress'
import { Refusal } from '../../shared/refusal'
import { asFileRefusal } from './file-errors'
import { startOfFile } from './file-start'
import { removeScratch } from './held-files'
import { isWavStart } from './wav/header'

export const WAV_EXTENSIONS = ['wav', 'wave', 'bwf', 'rf64']
export const FFMPEG_EXTENSIONS =
  'flac aif aiff aifc caf w64 wv mp3 m4a aac ogg oga opus ac3 eac3 ec3 dts thd mka mkv mp4 mov webm'.split(
    ' ',
  )

/** Containers that hold their own audio. A playlist could make FFmpeg read other files. */
const DEMUXERS = 'flac,aiff,caf,w64,wv,mp3,mov,aac,ogg,ac3,eac3,dts,truehd,matroska,wav,au,ape,asf,mpegts'
const REPORT_MS = 100

/** A file that `openWav` can read, under the name of the file that it stands for. */
export interface Decoded {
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
 * A WAV file as it is, or else the file's first audio stream decoded to float in the temporary folder, so that it
 * seeks and loops to the sample. If `report` throws, FFmpeg is stopped and nothing is left.
 */
export async function decodeToWav(path: string, report: ReportProgress): Promise<Decoded> {
  if (!needsFfmpeg(path)) return { path, discard: () => undefined }
  const copy = join(newFolder(), basename(path))
  const discard = (): void => {
    process.off('exit', discard)
    removeScratch(dirname(copy))
  }
  process.on('exit', discard)
  // Windows looks for a program in the working folder before the PATH, and that may be a downloaded project's.
  const cwd = process.platform === 'win32' ? dirname(copy) : undefined
  try {
    await follow(
      spawn('ffmpeg', argumentsFor(path, copy), {
        cwd,
        stdio: ['ignore', 'pipe', 'pipe'],
        windowsHide: true,
      }),
      path,
      report,
    )
    return { path: copy, discard }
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
function argumentsFor(from: string, to: string): string[] {
  return [
    ...'-nostdin -hide_banner -nostats -loglevel level+info -xerror -progress pipe:1'.split(' '),
    ...['-protocol_whitelist', 'file', '-format_whitelist', DEMUXERS, '-guess_layout_max', '0'],
    ...['-i', `file:${resolve(from)}`],
    ...'-map 0:a:0 -map_metadata -1 -c:a pcm_f32le -rf64 auto -f wav'.split(' '),
    `file:${to}`,
  ]
}

function follow(child: ChildProcess, path: string, report: ReportProgress): Promise<void> {
  let [log, doneSeconds] = ['', 0]
  let stopped: Error | undefined
  child.stderr?.on('data', (text: Buffer) => (log = (log + text.toString()).slice(-65_536)))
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
  return new Promise<void>((done, fail) => {
    child.on('error', () =>
      fail(
        new Refusal(
          `${path} is not a WAV file, and other formats need FFmpeg: install it on the PATH, or convert the file to WAV.`,
        ),
      ),
    )
    child.on('close', (code) => {
      if (stopped) fail(stopped)
      else if (code === 0) done()
      else fail(new Refusal(`FFmpeg cannot decode ${path}: ${causeIn(log)}.`))
    })
  }).finally(() => clearInterval(timer))
}

function causeIn(log: string): string {
  if (log.includes('matches no streams')) return 'it holds no audio'
  if (log.includes('No space left')) return "the temporary folder's disk is full"
  return 'it is damaged, or not in an audio format that Auricle opens'
}
