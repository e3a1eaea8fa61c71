<script setup lang="ts">
/** The one tooltip that all terms share, so that a term costs only its attributes. */
import { shallowRef, useTemplateRef, watch } from 'vue'
import { onWindowEvent } from '../shell/window-events'

const HOVER_DELAY_MS = 350

const shown = shallowRef<{ name: string; meaning: string; box: Record<string, string> } | null>(null)
let source: Element | null = null
let timer: ReturnType<typeof setTimeout> | undefined

// As a popover it lies above every panel and dialog.
const tip = useTemplateRef('tip')
watch(tip, (element) => element?.showPopover(), { flush: 'post' })

function hide(): void {
  clearTimeout(timer)
  shown.value = null
}

function show(element: Element): void {
  if (!element.isConnected) return
  const { left, top, width, height } = element.getBoundingClientRect()
  shown.value = {
    name: element.getAttribute('data-term') ?? '',
    meaning: element.getAttribute('aria-description') ?? '',
    box: { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` },
  }
}

function follow(target: EventTarget | null, delayMs: number): void {
  const element = target instanceof Element ? target.closest('[data-term]') : null
  if (element === source) return
  hide()
  source = element
  if (element) timer = setTimeout(() => show(element), delayMs)
}

onWindowEvent('pointerover', ({ target, buttons }) => follow(buttons ? null : target, HOVER_DELAY_MS))
onWindowEvent('pointerout', ({ relatedTarget }) => relatedTarget ?? follow(null, 0))
// On release, so that only a focus which a key has moved shows a tip.
onWindowEvent('keyup', ({ key, target }) => /^(Tab|F6|Arrow)/.test(key) && follow(target, 0))
for (const name of ['keydown', 'pointerdown', 'wheel', 'blur'] as const) onWindowEvent(name, hide)
</script>

<template>
  <div v-if="shown" class="place" :style="shown.box" />
  <div v-if="shown" ref="tip" popover="manual" role="tooltip" class="popup tip">
    <strong>{{ shown.name }}</strong>
    <p>{{ shown.meaning }}</p>
  </div>
</template>

<style scoped>
.place {
  position: fixed;
  anchor-name: --term;
  pointer-events: none;
}
.tip {
  inset: auto;
  width: max-content;
  max-width: 280px;
  margin: 6px;
  padding: 6px 10px;
  color: var(--text);
  white-space: pre-line;
  pointer-events: none;
  position-anchor: --term;
  position-area: bottom span-all;
  position-try-fallbacks: flip-block;
}
strong {
  font-weight: 600;
}
</style>
