<script setup lang="ts">
import { inputsOf, type Routes } from '../../shared/render/sources/live/routes'
import { useViews } from '../stores/views'
import LevelBar from '../transport/LevelBar.vue'

const props = defineProps<{ inputs: number; labels: string[]; routes: Routes }>()
const emit = defineEmits<{ change: [routes: number[][]] }>()

const views = useViews()

function toggle(channel: number, input: number): void {
  const routes = props.labels.map((_, each) => [...inputsOf(props.routes, each)])
  const others = routes[channel].filter((each) => each !== input)
  routes[channel] = others.length < routes[channel].length ? others : [...others, input]
  emit('change', routes)
}
</script>

<template>
  <div class="matrix">
    <table aria-label="Routing">
      <thead>
        <tr>
          <th class="dim" colspan="2" scope="col">Input</th>
          <th v-for="(label, channel) in labels" :key="channel" class="dim" scope="col">
            <span :class="{ upright: labels.length > 8 }">{{ label }}</span>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="number in inputs" :key="number">
          <th class="number dim figures" scope="row">{{ number }}</th>
          <td class="meter">
            <LevelBar
              :label="`Input ${number}`"
              :peak-dbfs="views.meters.live?.inputPeakDbfs[number - 1] ?? -Infinity"
            />
          </td>
          <td v-for="(label, channel) in labels" :key="channel">
            <button
              :aria-label="`Input ${number} to ${label}`"
              :title="`Input ${number} to ${label}`"
              :aria-pressed="inputsOf(routes, channel).includes(number - 1)"
              @click="toggle(channel, number - 1)"
            />
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.matrix {
  max-height: 240px;
  overflow: auto;
}

table {
  width: 100%;
  border-spacing: 2px;
  font-size: 10px;
  line-height: 14px;
}

th,
td {
  padding: 0;
  font-weight: normal;
}

th:first-child {
  text-align: left;
}

.upright {
  writing-mode: vertical-rl;
}

.number {
  width: 14px;
}

.meter {
  width: 48px;
  min-width: 32px;
  padding-right: 4px;
}

.meter > * {
  height: 5px;
}

button {
  display: block;
  width: 100%;
  min-width: 14px;
  height: 14px;
  border-radius: 2px;
  background: color-mix(in srgb, var(--track) 60%, transparent);
}

button:hover {
  background: var(--track);
}

button[aria-pressed='true'] {
  background: radial-gradient(circle, var(--on-accent) 2px, var(--accent) 3px);
}
</style>
