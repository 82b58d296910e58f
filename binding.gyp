# The shipped binaries, and the build on a platform that has none. Keep the flags in step with CMakeLists.txt.
{
  "targets": [
    {
      "target_name": "kerf",
      "sources": ["<!@(node scripts/sources.js)"],
      # This turns C++ exceptions on for each compiler. Under MSVC, Node's _HAS_EXCEPTIONS=0 would empty their messages.
      "dependencies": ["<!(node -p \"require('node-addon-api').targets\"):node_addon_api_except"],
      "include_dirs": ["native"],
      "defines": ["NDEBUG", "NAPI_VERSION=8", "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS"],
      "defines!": ["_HAS_EXCEPTIONS=0"],
      "cflags!": ["-fno-omit-frame-pointer"],
      "cflags_cc!": ["-fno-rtti", "-std=gnu++17"],
      "cflags_cc": ["-std=c++20", "-O3", "-ffp-contract=off", "-fvisibility=hidden"],
      "conditions": [
        ["OS == 'linux'", { "ldflags": ["-static-libstdc++", "-static-libgcc", "-Wl,--gc-sections", "-Wl,--exclude-libs,ALL", "-Wl,-Bsymbolic"] }]
      ],
      "xcode_settings": {
        "CLANG_CXX_LANGUAGE_STANDARD": "c++20",
        "GCC_SYMBOLS_PRIVATE_EXTERN": "YES",
        "OTHER_CPLUSPLUSFLAGS": ["-O3", "-ffp-contract=off"]
      },
      "msvs_settings": {
        "VCCLCompilerTool": { "AdditionalOptions": ["/std:c++20", "/bigobj", "/utf-8"] }
      },
      # These are read after the dependency's settings, which ask for a macOS without C++20 and for a slow static analysis.
      "target_conditions": [
        ["OS == 'mac'", { "xcode_settings": { "MACOSX_DEPLOYMENT_TARGET": "11.0" } }],
        ["OS == 'win'", { "msvs_settings": { "VCCLCompilerTool": { "EnablePREfast": "false" } } }]
      ]
    }
  ]
}
