function posixWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`
}

/**
 * Command Prompt expands %NAME% even between quotes. With each % outside them, the name has quotes in it and is no
 * variable's. The program then reads a doubled quote as one, and likewise each pair of backslashes before a quote.
 */
function commandPromptWord(text: string): string {
  return text.replace(/[^%]+/g, (part) => `"${part.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`)
}

/** One argument of a command that the user types: for Command Prompt on Windows, and elsewhere for a POSIX shell. */
export function shellWord(text: string): string {
  return process.platform === 'win32' ? commandPromptWord(text) : posixWord(text)
}
