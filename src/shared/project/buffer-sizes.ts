/** Frames in a block at up to 48 kHz. Higher rates get blocks of about the same duration. */
export const BUFFER_FRAMES = [128, 256, 384, 512, 768, 1024, 2048] as const
export type BufferFrames = (typeof BUFFER_FRAMES)[number]

/** The automatic buffer starts at the first, and takes the next after dropouts. */
export const AUTOMATIC_BUFFER_FRAMES = [256, 384, 512, 768, 1024] as const
