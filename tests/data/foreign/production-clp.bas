NAME          PRODUCTION       VALUES
 XU CHAIRS         SAW     60.         
 XU TABLES         ASSEMBLY     35.         
 XU SHELVES        TIMBER     20.         
ENDATA
