<script setup lang="ts">
/** The user plays one channel at a time in the workstation, and sees where it arrives. */
import { computed, ref, watch } from 'vue'
import { inputsOf, loneInputOf, type Routes, withInput } from '../../shared/render/sources/live/routes'
import { useViews } from '../stores/views'

const props = defineProps<{ labels: string[]; routes: Routes }>()
const emit = defineEmits<{ change: [routes: number[][]]; done: [] }>()

const views = useViews()
const channel = ref(0)
/** It stays through a pause in the sound. */
const heard = ref<number | null>(null)
/** The channel before may still be playing. */
let earlier: number | null = null

watch(
  () => loneInputOf(views.meters.live?.inputPeakDbfs ?? []),
  (input) => {
    if (input !== null && input !== earlier) heard.value = input
  },
  { immediate: true },
)

const label = computed(() => props.labels[channel.value])
const isLast = computed(() => channel.value >= props.labels.length - 1)
const fed = computed(() =>
  props.labels.filter(
    (_, each) => heard.value !== null && inputsOf(props.routes, each).includes(heard.value),
  ),
)
const isRight = computed(() => fed.value.length === 1 && fed.value[0] === label.value)
const message = computed(() => {
  if (heard.value === null) return `In your workstation, play a sound on ${label.value} alone.`
  const arrival = `${label.value} arrives on input ${heard.value + 1}`
  return isRight.value
    ? `${arrival}, as it should.`
    : `${arrival}, which feeds ${fed.value.join(' and ') || 'nothing'}.`
})

function next(): void {
  if (isLast.value) return emit('done')
  earlier = heard.value
  heard.value = null
  channel.value++
}

function connect(): void {
  if (heard.value !== null)
    emit('change', withInput(props.routes, props.labels.length, channel.value, heard.value))
}
</script>

<template>
  <div class="check" role="group" aria-label="Channel check">
    <p class="small" :class="{ wrong: heard !== null && !isRight }" role="status">{{ message }}</p>
    <div class="buttons">
      <span class="dim small figures">{{ channel + 1 }} of {{ labels.length }}</span>
      <button v-if="heard !== null && !isRight" class="button" @click="connect">
        Connect to {{ label }}
      </button>
      <button class="button" @click="next">{{ isLast ? 'Done' : 'Next' }}</button>
    </div>
  </div>
</template>

<style scoped>
.check {
  display: grid;
  gap: 4px;
  padding: 6px 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}

.buttons {
  display: flex;
  align-items: center;
  gap: 6px;
}

.buttons > :first-child {
  margin-right: auto;
}

.wrong {
  color: var(--warning);
}
</style>
