<script setup lang="ts">
import { computed, ref } from 'vue'
import { angleBetweenDeg, signedAzimuthDeg, type Direction } from '../../../shared/hrtf/direction'
import type { Protocol } from '../../../shared/listening/protocol'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import NumberField from '../../controls/NumberField.vue'
import TermText from '../../controls/TermText.vue'
import PositionMap from './PositionMap.vue'

const MOST_POSITIONS = 100
const AZIMUTH = { label: 'Azimuth', unit: '°', min: -360, max: 360, step: 1 }
const ELEVATION = { label: 'Elevation', unit: '°', min: -90, max: 90, step: 1 }

const props = defineProps<{ protocol: Protocol }>()
const emit = defineEmits<{ edit: [change: Partial<Protocol>] }>()

const positions = computed(() => props.protocol.positions)
const marked = ref<number | null>(null)
const heightsOnly = computed(() => props.protocol.answer.kind === 'elevation')
/** The first direction, in steps of 15°, that is not in the list yet. */
const unused = computed(() =>
  [0, 30, -30, 60, -60, 15, -15, 45, -45, 75, -75, 90, -90]
    .flatMap((elevationDeg) =>
      Array.from({ length: heightsOnly.value ? 1 : 24 }, (_, step) => ({
        azimuthDeg: signedAzimuthDeg(15 * step),
        elevationDeg,
      })),
    )
    .find((candidate) => positions.value.every((each) => angleBetweenDeg(each, candidate) > 1)),
)

function put(at: number, ...replacement: Direction[]): void {
  emit('edit', {
    positions: [...positions.value.slice(0, at), ...replacement, ...positions.value.slice(at + 1)],
  })
}
</script>

<template>
  <section class="test-part" aria-label="Positions">
    <div class="panel-head">
      <h3 class="heading">Positions</h3>
      <p class="dim small hint">
        <TermText
          :text="heightsOnly ? 'Elevation, straight ahead' : 'Azimuth (positive is left), then elevation'"
        />
      </p>
      <button
        class="button quiet"
        :disabled="!unused || positions.length >= MOST_POSITIONS"
        @click="unused && put(positions.length, unused)"
      >
        <AppIcon name="plus" />Add position
      </button>
    </div>
    <ul :class="{ heightsOnly }" @focusout="marked = null" @pointerleave="marked = null">
      <li v-for="(position, at) in positions" :key="at" @focusin="marked = at" @pointerenter="marked = at">
        <NumberField
          v-if="!heightsOnly"
          :label="`Azimuth of position ${at + 1}`"
          :spec="AZIMUTH"
          :value="position.azimuthDeg"
          @change="put(at, { ...position, azimuthDeg: $event })"
        />
        <NumberField
          :label="`Elevation of position ${at + 1}`"
          :spec="ELEVATION"
          :value="position.elevationDeg"
          @change="put(at, { ...position, elevationDeg: $event })"
        />
        <IconButton
          icon="close"
          :label="`Remove position ${at + 1}`"
          :disabled="positions.length === 1"
          @click="put(at)"
        />
      </li>
    </ul>
    <div class="maps">
      <PositionMap viewpoint="top" :positions :marked /><PositionMap viewpoint="side" :positions :marked />
    </div>
  </section>
</template>

<style scoped>
.panel-head > .heading {
  margin-right: 6px;
}
.hint {
  flex: 1;
}
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, 140px);
  gap: 4px 24px;
  padding: 0 12px;
}
.maps {
  display: flex;
  gap: 24px;
  padding: 10px 12px 0;
}
.heightsOnly {
  grid-template-columns: repeat(auto-fill, 90px);
}
li {
  display: flex;
  gap: 3px;
}
ul li .number-field {
  flex: 1;
  width: 0;
}
</style>
