<script setup lang="ts">
/** What surrounds any kind of answer, which goes in the slot. It knows nothing of a protocol. */
import { computed, nextTick, ref, useTemplateRef, watch, watchEffect } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import VolumeSlider from '../transport/VolumeSlider.vue'
import OutputChoice from './OutputChoice.vue'
import './trial.css'
import { useKeys } from './use-keys'

const props = defineProps<{
  title: string
  /** Where the listener is: "Trial 3 of 96". */
  progress: string
  fraction: number
  /** In the corner: the time left, say. */
  remark: string
  question: string
  paused: boolean
  sounding: boolean
  /** Null for no limit. Left out where the answer has buttons of its own to play. */
  replaysLeft?: number | null
}>()
const emit = defineEmits<{ replay: []; pause: []; resume: [] }>()

const resumeButton = useTemplateRef('resumeButton')
/** A test that allows no replays shows no button for them. */
const offersReplay = ref(false)
watchEffect(() => {
  if (!props.paused && props.replaysLeft !== undefined && props.replaysLeft !== 0) offersReplay.value = true
})
const canReplay = computed(() => props.replaysLeft !== undefined && props.replaysLeft !== 0)

useKeys((key) => {
  if (key === 'p' || key === 'Escape') {
    if (!props.paused) emit('pause')
    else if (key === 'p') emit('resume')
    return true
  }
  if (props.paused || (key !== ' ' && key !== 'r')) return false
  if (canReplay.value) emit('replay')
  return true
})
watch(
  () => props.paused,
  () => nextTick(() => resumeButton.value?.focus()),
  { immediate: true },
)
</script>

<template>
  <section class="listening frame" aria-label="Trial">
    <header>
      <h2 class="dim ellipsis">{{ title }}</h2>
      <p class="figures" role="status">{{ progress }}</p>
      <p class="dim figures end">
        {{ remark }}
      </p>
    </header>
    <progress aria-label="Progress" :value="fraction" />
    <div v-if="paused" class="paused">
      <h2 class="question">Paused</h2>
      <p class="dim">Every answer so far is on disk. You can close Auricle and go on later.</p>
      <div class="actions">
        <button ref="resumeButton" class="button large primary" aria-keyshortcuts="P" @click="emit('resume')">
          Resume <kbd aria-hidden="true">P</kbd>
        </button>
      </div>
      <slot name="paused" />
      <OutputChoice />
      <VolumeSlider label="Volume" class="volume" />
    </div>
    <div v-else class="body">
      <h2 class="question">{{ question }}</h2>
      <p v-if="$slots.message" class="note message" role="alert"><slot name="message" /></p>
      <slot />
      <div class="actions">
        <button
          v-if="offersReplay"
          class="button large"
          aria-keyshortcuts="Space"
          :disabled="!canReplay"
          @click="emit('replay')"
        >
          <AppIcon :name="sounding ? 'headphones' : 'refresh'" :class="{ sounding }" />
          Replay<span v-if="replaysLeft !== null" class="dim figures">{{ replaysLeft }} left</span>
          <kbd aria-hidden="true">Space</kbd>
        </button>
        <button class="button large" aria-keyshortcuts="P" @click="emit('pause')">
          <AppIcon name="pause" />Pause <kbd aria-hidden="true">P</kbd>
        </button>
        <slot name="actions" />
      </div>
    </div>
  </section>
</template>

<style scoped>
.frame {
  display: grid;
  grid-template: 36px 3px minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
  background: var(--panel);
}
header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
  align-items: center;
  gap: 16px;
  padding: 0 12px;
}
.end {
  text-align: right;
}
progress {
  width: 100%;
  height: 3px;
}
progress::-webkit-progress-bar {
  background: var(--border);
}
.message {
  position: absolute;
  top: 16px;
  right: 12px;
  max-width: 26%;
}
.body {
  position: relative;
  display: grid;
  grid-template: auto minmax(0, 600px) auto / minmax(0, 1fr);
  align-content: center;
  gap: 14px;
  padding: 20px;
}
.paused {
  display: grid;
  align-content: safe center;
  justify-items: center;
  gap: 16px;
  overflow-y: auto;
}
.volume {
  width: 320px;
}
.actions .sounding {
  color: var(--accent);
}
</style>
