<camotics><nc-files>a%20b.nc</nc-files><workpiece-min v='(0,0,-1)'/><workpiece-max v='(9,9,0)'/><tool_table><tool number='1' radius='2' length='9' shape='SPHEROID'/></tool_table></camotics>
