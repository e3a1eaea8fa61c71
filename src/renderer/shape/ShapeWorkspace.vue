<script setup lang="ts">
import IconButton from '../controls/IconButton.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import ShapePlots from './plots/ShapePlots.vue'
import DetailsPanel from './quality/DetailsPanel.vue'
import QualityPanel from './quality/QualityPanel.vue'
import SetBrowser from './sets/SetBrowser.vue'
import SourcePanel from './SourcePanel.vue'
import StackPanel from './stack/StackPanel.vue'

const views = useViews()
</script>

<template>
  <div class="shape" :class="{ browsing: views.sets.isOpen }">
    <div class="side">
      <SourcePanel />
      <StackPanel />
    </div>
    <div class="centre">
      <ShapePlots
        ><template v-if="views.details" #lower><DetailsPanel :view="views.details" /></template
      ></ShapePlots>
    </div>
    <section v-if="views.sets.isOpen" class="panel" aria-label="Set browser">
      <div class="panel-head">
        <h2 class="heading">Sets</h2>
        <IconButton icon="close" label="Close the set browser" @click="send('toggleSetBrowser')" />
      </div>
      <SetBrowser />
    </section>
    <QualityPanel class="quality" />
  </div>
</template>

<style scoped>
.shape {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
  height: 100%;
}
/* A change in one column then neither lays out nor paints the others. */
.shape > * {
  contain: strict;
}
.side {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 1px;
}
.centre {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
/* The browser takes the readout's column, unless there is room for both. */
@media (width < 1600px) {
  .browsing > .quality {
    display: none;
  }
}
@media (width >= 1600px) {
  .browsing {
    grid-template-columns: clamp(296px, 19vw, 360px) minmax(0, 1fr) 280px clamp(296px, 19vw, 360px);
  }
}
</style>
