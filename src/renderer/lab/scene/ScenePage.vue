<script setup lang="ts">
import { computed, onUnmounted } from 'vue'
import '../../plots/plots.css'
import { useViews } from '../../stores/views'
import FormatPanel from './FormatPanel.vue'
import { usePath } from './path-store'
import { useRecorder } from './recorder'
import ScenePlots from './ScenePlots.vue'
import SceneStage from './SceneStage.vue'
import SourceList from './SourceList.vue'
import { useScene } from './store'

const VIEWPOINTS = ['top', 'side'] as const
const views = useViews()
const [scene, path, recorder] = [useScene(), usePath(), useRecorder()]
const hint = computed(() => {
  if (recorder.isRecording) return 'Recording. Let go to finish'
  if (recorder.armed) return 'Drag a source to record its path from the playhead on'
  return path.points.length > 0
    ? 'Drag a point, or double-click to add one. Keys: arrows, Page Up and Down, comma, period, +, Delete'
    : 'Drag a source, or use the arrow keys'
})
onUnmounted(recorder.disarm)
</script>

<template>
  <div class="scene" @keydown.esc="recorder.disarm">
    <SourceList />
    <div class="centre">
      <section class="panel" aria-label="Directions">
        <div class="plot-bar">
          <h2 class="heading">Directions</h2>
          <label v-if="views.scenePlots.preparedFraction !== undefined" class="row small">
            {{
              views.transport.canPlay
                ? 'Preparing the filters. A draft plays meanwhile.'
                : 'Preparing the filters…'
            }}
            <progress :value="views.scenePlots.preparedFraction" />
          </label>
          <span v-else-if="scene.placed.length > 0" class="dim small ellipsis" :title="hint">{{ hint }}</span>
        </div>
        <div class="stages">
          <SceneStage v-for="viewpoint in VIEWPOINTS" :key="viewpoint" :viewpoint />
        </div>
      </section>
      <ScenePlots />
    </div>
    <FormatPanel />
  </div>
</template>

<style scoped>
.scene {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
}
.centre {
  display: grid;
  grid-template: minmax(0, 1fr) minmax(0, 1fr) / minmax(0, 1fr);
  gap: 1px;
}
.stages {
  display: flex;
  flex: 1;
}
</style>
