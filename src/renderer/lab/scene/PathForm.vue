<script setup lang="ts">
/** Where the selected source is: its direction, or its path and one point of that. */
import { computed } from 'vue'
import { type Direction, signedAzimuthDeg, wrapAzimuthDeg } from '../../../shared/hrtf/direction'
import {
  circlePath,
  durationOf,
  flyByPath,
  timeRangeOf,
  withDuration,
} from '../../../shared/render/renderers/scene/paths'
import { LATEST_SECONDS } from '../../../shared/render/renderers/scene/scene'
import ActionMenu from '../../controls/ActionMenu.vue'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import NumberField from '../../controls/NumberField.vue'
import type { MenuItem } from '../../controls/option'
import SliderRow from '../../controls/SliderRow.vue'
import { turn } from '../../head/head-projection'
import { send } from '../../stores/send'
import { usePath } from './path-store'
import { useRecorder } from './recorder'
import { useScene } from './store'

const props = defineProps<{ still: Direction }>()

/** Keeps the second point from hiding under the source. */
const FIRST_STEP_DEG = 45
const AZIMUTH = { label: 'Azimuth', unit: '°', min: -180, max: 180, step: 1 }
const ELEVATION = { label: 'Elevation', unit: '°', min: -90, max: 90, step: 1 }
const DURATION = { label: 'Duration of the path', unit: 's', min: 0.1, max: LATEST_SECONDS, step: 0.1 }

const [scene, path, recorder] = [useScene(), usePath(), useRecorder()]
const point = computed(() => path.points.at(path.selected))
const direction = computed(() => point.value ?? props.still)
const items = computed((): MenuItem[] => [
  { label: 'Circle to the left', run: () => path.shape(circlePath, 1) },
  { label: 'Circle to the right', run: () => path.shape(circlePath, -1) },
  { label: 'Fly-by to the left', run: () => path.shape(flyByPath, 1) },
  { label: 'Fly-by to the right', run: () => path.shape(flyByPath, -1) },
  point.value
    ? { label: 'Remove the path', run: () => send('dropScenePath', { index: scene.selected }) }
    : { label: 'Point by point', run: () => path.add(turn(props.still, FIRST_STEP_DEG, 0)) },
])

function move(to: Partial<Direction>, gesture?: string): void {
  if (point.value) path.move(to, gesture)
  else scene.change(scene.selected, to)
}
</script>

<template>
  <div class="form-row">
    <span>Path</span>
    <span class="wide pair">
      <ActionMenu :items>
        <button class="button">Choose<AppIcon name="down" /></button>
      </ActionMenu>
      <button
        class="button"
        :class="{ primary: recorder.armed }"
        title="Record the next drag of a source"
        :aria-pressed="recorder.armed"
        @click="recorder.armed = !recorder.armed"
      >
        Record
      </button>
    </span>
  </div>
  <template v-if="point">
    <div class="form-row">
      <span>Duration</span>
      <span />
      <NumberField
        :spec="DURATION"
        :value="durationOf(path.points)"
        @change="(seconds, gesture) => path.set(withDuration(path.points, seconds), gesture)"
      />
    </div>
    <div class="form-row">
      <span>Point</span>
      <span class="wide points">
        <IconButton icon="left" label="Previous point" @click="path.select(path.selected - 1)" />
        <span class="figures" role="status">{{ path.selected + 1 }} of {{ path.points.length }}</span>
        <IconButton icon="right" label="Next point" @click="path.select(path.selected + 1)" />
        <IconButton icon="plus" label="Add a point after this one" @click="path.add()" />
        <IconButton icon="close" label="Remove this point" @click="path.remove()" />
      </span>
    </div>
    <div class="form-row">
      <span>Time</span>
      <span />
      <NumberField
        :spec="{
          label: 'Time of the point',
          unit: 's',
          step: 0.01,
          ...timeRangeOf(path.points, path.selected),
        }"
        :value="point.timeSeconds"
        @change="path.retime"
      />
    </div>
  </template>
  <SliderRow
    title="Positive is to the left"
    :spec="AZIMUTH"
    :value="signedAzimuthDeg(direction.azimuthDeg)"
    @change="(deg, gesture) => move({ azimuthDeg: wrapAzimuthDeg(deg) }, gesture)"
    @reset="move({ azimuthDeg: 0 }, $event)"
  />
  <SliderRow
    :spec="ELEVATION"
    :value="direction.elevationDeg"
    @change="(elevationDeg, gesture) => move({ elevationDeg }, gesture)"
    @reset="move({ elevationDeg: 0 }, $event)"
  />
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
.points {
  display: flex;
  align-items: center;
}
.points > span {
  flex: 1;
  text-align: center;
  white-space: nowrap;
}
</style>
