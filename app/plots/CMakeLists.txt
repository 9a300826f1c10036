target_sources(millfield_app PRIVATE
    curve_chart.cpp
    curves.cpp
    drawing.cpp
    readout.cpp
    station_chart.cpp
    svg.cpp
    ticks.cpp
    timeline.cpp)
