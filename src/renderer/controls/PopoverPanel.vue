<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui'
</script>

<template>
  <PopoverRoot>
    <PopoverTrigger as-child><slot name="trigger" /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="popup popover" :side-offset="4" :collision-padding="8"><slot /></PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>
