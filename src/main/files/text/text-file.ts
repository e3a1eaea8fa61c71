import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal, regularFileBytes } from '../disk/file-errors'
import { whenReleasedSync } from '../disk/held-files'

/** Reads UTF-8, UTF-16 or Windows-1252. The result has no byte order mark, and its lines end in `\n`. */
export function readTextFile(path: string, mostBytes: number = LIMITS.textBytes): string {
  const size = regularFileBytes(path)
  if (size > mostBytes)
    throw new Refusal(`${path} has ${size} bytes; the limit for text is ${mostBytes / 1e6} MB.`)
  let bytes: Buffer
  try {
    bytes = whenReleasedSync(() => readFileSync(path))
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
  const utf16 = utf16EncodingOf(bytes)
  const text = utf16 ? new TextDecoder(utf16).decode(bytes) : decodeText(bytes)
  if (text.includes('\0')) throw new Refusal(`${path} is not a text file.`)
  return text.replace(/\r\n?/g, '\n')
}

/** Bytes 0x80 to 0x9F. Some releases of Node decode Windows-1252 as Latin-1, which lacks these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** UTF-8 where the bytes are valid as that, and otherwise Windows-1252. */
export function decodeText(bytes: Buffer): string {
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes)
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80))
}

/** Without a byte order mark, the zero half of the first character gives UTF-16 away. */
function utf16EncodingOf([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be'
  return undefined
}
