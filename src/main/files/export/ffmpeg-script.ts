import { extname } from 'node:path'
import { Refusal } from '../../../shared/refusal'
import type { Exported } from './channels'
import { ffmpegCommand } from './commands'

const PURPOSE = 'Renders up to 7.1 channels for headphones.'

export function ffmpegShellScript(exported: Exported): string {
  return `${PURPOSE}
[ $# -eq 2 ] || { echo 'Usage: sh THIS-FILE INPUT OUTPUT.wav' >&2; exit 2; }
exec ${ffmpegCommand(exported, '"file:$1"', '"file:$2"')}
`
}

/**
 * Windows reads a batch file in the console's code page, so no name can safely be written in one. `NAME.ffmpeg.cmd`
 * finds the WAV file from its own path instead.
 */
export function ffmpegBatchFile(exported: Exported): string {
  const extension = extname(exported.path)
  if (/[^\w.]/.test(extension))
    throw new Refusal(`A batch file cannot name a file that ends in ${extension}; end the name in .wav.`)
  const responses = `"%self:~0,-${'.ffmpeg'.length}%${extension}"`
  return [
    `${PURPOSE} Keep it beside the WAV file, and rename both or neither.`,
    '@echo off',
    'setlocal EnableExtensions DisableDelayedExpansion',
    'if "%~2"=="" goto usage',
    'if not "%~3"=="" goto usage',
    'set "self=%~dpn0"',
    ffmpegCommand(exported, '"file:%~1"', '"file:%~2"', responses),
    'exit /b %errorlevel%',
    ':usage',
    'echo Usage: THIS-FILE INPUT OUTPUT.wav 1>&2',
    'exit /b 2',
    '',
  ].join('\r\n')
}
