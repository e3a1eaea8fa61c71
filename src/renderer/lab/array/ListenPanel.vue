<script setup lang="ts">
import { computed } from 'vue'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import SliderRow from '../../controls/SliderRow.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import HeadDial from './HeadDial.vue'
import { sideOf } from '../../plots/polar'

const YAW = { label: 'Head turn to the left', unit: '°', min: -180, max: 180, step: 1 }
const HEARD = [
  { value: 'array', label: 'Ring' },
  { value: 'direct', label: 'Direct' },
] as const

const views = useViews()
const settings = computed(() => views.array.settings)
const sources = computed(() => views.array.recording?.sources ?? null)

function turn(yawDeg: number): void {
  void send('setArray', { yawDeg })
}
</script>

<template>
  <section class="panel" aria-label="Head">
    <div class="panel-head">
      <h2 class="heading">Head</h2>
      <span class="facing figures">{{ settings.yawDeg === 0 ? 'Ahead' : sideOf(settings.yawDeg) }}</span>
      <fieldset
        :disabled="!sources"
        :title="
          sources
            ? 'Direct convolution of the same sources, at matched loudness'
            : 'Direct convolution needs the sources, so it takes a simulated recording'
        "
      >
        <SegmentedControl
          label="Heard through"
          :options="HEARD"
          :model-value="settings.heard"
          @update:model-value="send('setArray', { heard: $event })"
        />
      </fieldset>
    </div>
    <HeadDial
      :yaw-deg="settings.yawDeg"
      :microphones="settings.ring.microphones"
      :sources="sources ?? []"
      @turn="turn"
    />
    <SliderRow
      class="turn"
      caption="Turn left"
      :value="settings.yawDeg"
      :spec="YAW"
      @change="turn"
      @reset="turn(0)"
    />
  </section>
</template>

<style scoped>
.panel-head > .heading {
  margin-right: 4px;
}
.facing {
  margin-right: auto;
}
fieldset {
  margin: 0;
  padding: 0;
  border: 0;
}
fieldset:disabled {
  opacity: 0.4;
}
.turn {
  margin: 0 12px 6px;
}
</style>
