<script setup lang="ts">
import '../../plots/plots.css'
import { useViews } from '../../stores/views'
import FormatPanel from './FormatPanel.vue'
import ScenePlots from './ScenePlots.vue'
import SceneStage from './SceneStage.vue'
import SourceList from './SourceList.vue'
import { useScene } from './store'

const VIEWPOINTS = ['top', 'side'] as const
const views = useViews()
const scene = useScene()
</script>

<template>
  <div class="scene">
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
          <span v-else-if="scene.placed.length > 0" class="dim small"
            >Drag a source, or use the arrow keys</span
          >
        </div>
        <div class="stages">
          <SceneStage
            v-for="viewpoint in VIEWPOINTS"
            :key="viewpoint"
            :viewpoint
            :sources="scene.placed"
            :selected="scene.selected"
            @select="scene.select"
            @move="scene.move"
          />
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
