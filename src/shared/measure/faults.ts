export type FaultKind =
  | 'rate'
  | 'channels'
  | 'silent'
  | 'identical'
  | 'count'
  | 'cut-off'
  | 'arrivals'
  | 'inverted'
  | 'exchanged'
  | 'side'
  | 'reversed'
  | 'clipping'
  | 'noise'
  | 'distortion'
  | 'disturbance'
  | 'repeat'
  | 'aim'
  | 'twice'
  | 'misfit'

export interface Fault {
  readonly kind: FaultKind
  /** False for a warning, with which the results are still made. */
  readonly refuses: boolean
  /** Null for a fault of the whole set. */
  readonly file: string | null
  /** Names the file and the sweep. */
  readonly message: string
  readonly remedy: string
}

export function refusal(kind: FaultKind, file: string | null, message: string, remedy: string): Fault {
  return { kind, refuses: true, file, message, remedy }
}

export function warning(kind: FaultKind, file: string | null, message: string, remedy: string): Fault {
  return { kind, refuses: false, file, message, remedy }
}

export function faultText({ message, remedy }: Fault): string {
  return `${message} ${remedy}`
}

/** "FC.wav", or "FL,FR.wav, FR" where the file has other sweeps too. */
export function placeOf({ file, name }: { readonly file: string; readonly name: string }): string {
  return file.toUpperCase() === `${name}.WAV` ? file : `${file}, ${name}`
}
