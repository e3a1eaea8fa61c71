import { systemPreferences } from 'electron'

export type MicrophoneAccess =
  | { readonly status: 'allowed' | 'newly-allowed' }
  /** `setting` is where the user can change that. */
  | { readonly status: 'denied'; readonly setting: string }

/** macOS and Windows guard every audio input as a microphone. macOS gives a program that it denies only silence. */
export async function askForMicrophone(): Promise<MicrophoneAccess> {
  const isMac = process.platform === 'darwin'
  if (!isMac && process.platform !== 'win32') return { status: 'allowed' }
  const setting = `${isMac ? 'System Settings › Privacy & Security' : 'Settings › Privacy'} › Microphone`
  const status = systemPreferences.getMediaAccessStatus('microphone')
  if (status === 'denied' || status === 'restricted') return { status: 'denied', setting }
  if (!isMac || status !== 'not-determined') return { status: 'allowed' }
  return (await systemPreferences.askForMediaAccess('microphone'))
    ? { status: 'newly-allowed' }
    : { status: 'denied', setting }
}
