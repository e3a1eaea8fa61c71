<script setup lang="ts">
/** The device, for a listener who hears nothing while the transport is away. */
import { useViews } from '../stores/views'
import DeviceChoice from '../transport/DeviceChoice.vue'

const views = useViews()
</script>

<template>
  <div class="output">
    <div class="actions"><DeviceChoice /></div>
    <p v-if="views.transport.device.status === 'unavailable'" class="note error" role="alert">
      {{ views.transport.device.reason }}
    </p>
  </div>
</template>

<style scoped>
.output {
  display: grid;
  justify-items: center;
  gap: 8px;
  margin-top: 28px;
}
</style>
