<script setup lang="ts">
/** Left and right, then a comfortable level. The owner plays the sounds. */
import { nextTick, onMounted, ref, useTemplateRef } from 'vue'
import AppIcon from '../../controls/AppIcon.vue'
import VolumeSlider from '../../transport/VolumeSlider.vue'
import './trial.css'
import { useKeys } from './use-keys'

type Ear = 'left' | 'right'
const EARS = { left: { name: 'Left ear', key: '←' }, right: { name: 'Right ear', key: '→' } } as const

const emit = defineEmits<{ play: [sound: Ear | 'level']; done: []; cancel: [] }>()

const root = useTemplateRef('root')
/** The ears still to be named. The first is drawn by lot, so that it cannot be passed by habit. */
const ears = ref<Ear[]>(drawEars())
const wrong = ref(false)
const started = ref(false)

function drawEars(): Ear[] {
  return Math.random() < 0.5 ? ['left', 'right'] : ['right', 'left']
}

function play(): void {
  started.value = true
  emit('play', ears.value[0] ?? 'level')
}

function focusPrimary(): void {
  root.value?.querySelector<HTMLElement>('.primary')?.focus()
}

function name(ear: Ear): void {
  if (!started.value || ears.value.length === 0) return
  wrong.value = ear !== ears.value[0]
  ears.value = wrong.value ? drawEars() : ears.value.slice(1)
  if (wrong.value) started.value = false
  else play()
  void nextTick(focusPrimary)
}

useKeys((key) => {
  if (key === ' ' || key === 'r') play()
  else if (key === 'ArrowLeft') name('left')
  else if (key === 'ArrowRight') name('right')
  else return false
  return true
})
onMounted(focusPrimary)
</script>

<template>
  <section ref="root" class="listening checks" aria-label="Headphone check">
    <ol>
      <li :aria-current="ears.length > 0 ? 'step' : undefined">1 Left and right</li>
      <li :aria-current="ears.length === 0 ? 'step' : undefined">2 Level</li>
      <li>3 Practice</li>
    </ol>
    <template v-if="ears.length > 0">
      <h3 class="question" aria-live="polite">
        {{
          !started
            ? 'Put on your headphones'
            : ears.length === 2
              ? 'Which ear hears the noise?'
              : 'And which ear now?'
        }}
      </h3>
      <p v-if="wrong" class="note lead" role="alert">
        That noise went to the other ear. Turn the headphones round, or check their wiring, and try again.
      </p>
      <p v-else class="dim lead">
        Noise plays in one ear only. If both hear it, switch off any crossfeed or spatial sound in the system.
      </p>
      <div class="actions middle">
        <button
          v-for="(shown, ear) in EARS"
          :key="ear"
          class="choice"
          :aria-label="shown.name"
          :disabled="!started"
          @click="name(ear)"
        >
          <strong :style="{ color: `var(--${ear})` }">{{ shown.name }}</strong>
          <kbd>{{ shown.key }}</kbd>
        </button>
      </div>
    </template>
    <template v-else>
      <h3 class="question">Set a comfortable level</h3>
      <p class="dim lead">About as loud as someone talking to you. Leave it there until the test is over.</p>
      <div class="middle actions"><VolumeSlider label="Test level" class="level" /></div>
    </template>
    <div class="actions">
      <button class="button large quiet" @click="emit('cancel')">Cancel</button>
      <button class="button large" :class="{ primary: !started }" aria-label="Play the noise" @click="play">
        <AppIcon name="play" />Play the noise <kbd>Space</kbd>
      </button>
      <button v-if="ears.length === 0" class="button large primary" @click="emit('done')">
        The level is comfortable
      </button>
    </div>
  </section>
</template>

<style scoped>
.checks {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 14px;
  height: 100%;
  background: var(--panel);
}
ol {
  display: flex;
  gap: 6px;
  margin-bottom: 24px;
}
li {
  width: 140px;
  padding-top: 6px;
  border-top: 3px solid var(--border);
  color: var(--text-dim);
}
li[aria-current] {
  border-color: var(--accent);
  color: var(--text);
}
.lead {
  min-height: 20px;
  font-size: 12px;
}
.middle {
  height: 160px;
}
.choice {
  width: 180px;
  height: 110px;
}
strong {
  font-size: 15px;
  font-weight: 600;
}
.level {
  width: 430px;
}
</style>
